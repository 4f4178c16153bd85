# `make help` lists the targets. Everything that is built goes under build/.

VERSION := $(shell sed -n 's/^.define STERN_VERSION "\(.*\)"/\1/p' core/stern.h)

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
PG_CONFIG ?= pg_config
CFLAGS ?= -O2 -g

# Other tools set BUILD in the environment for their own purposes.
ifneq ($(origin BUILD),command line)
override BUILD := build
endif

include .make/paths.mk
include .make/platform.mk

# BUILD may hold a user's files too, so a recipe claims each file there before it writes it. If it
# cannot name its files in advance, it has them collected. The script has the details.
OUTPUTS = sh .make/outputs.sh
CLAIM = $(OUTPUTS) claim $(BUILD) $(foreach path,$(1),$(subst $(abspath $(BUILD))/,,$(abspath $(path))))
CLAIM_INNER_BUILD = $(OUTPUTS) claim $(BUILD) $(1)/
CLAIM_OBJECTS = $(call CLAIM,$(foreach kind,o d $(if $(filter --coverage,$(CFLAGS)),gcno gcda),$(1:.o=.$(kind))))
COLLECT = $(OUTPUTS) collect $(BUILD)

# Under make -e, the variables of the command line reach another make only through the environment.
SUBMAKE = $(MAKE) --no-print-directory BUILD=$(BUILD)

STERN_CFLAGS = -std=c11 -Wall -Wextra $(PLATFORM_CFLAGS) -Icore
COMPILE = $(CC) $(STERN_CFLAGS) $(CPPFLAGS) $(GMP_CFLAGS) $(SQLITE_CFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

CORE_SOURCES := $(wildcard core/*/*.c)
CORE_OBJECTS := $(CORE_SOURCES:%.c=$(BUILD)/%.o)
CORE := $(BUILD)/core/libstern.a
SQLITE_SOURCES := $(wildcard sqlite/*.c sqlite/table/*.c)
MODULE_NAME := stern.$(MODULE_SUFFIX)
SQLITE_MODULE := $(BUILD)/sqlite/$(MODULE_NAME)

# The modules link the core's objects, and not its archive. With -flto, an ar that lacks the
# compiler's plugin writes an archive with no index, and a shared library silently links without it.
SQLITE_OBJECTS := $(SQLITE_SOURCES:%.c=$(BUILD)/%.o) $(CORE_OBJECTS)
SQLITE_ARCHIVE := $(BUILD)/static/libstern_sqlite.a

HAVE_SQLITE = $(shell $(CC) $(CPPFLAGS) $(SQLITE_CFLAGS) -E -include sqlite3ext.h -x c /dev/null >/dev/null 2>&1 && echo yes)
NO_SQLITE = SQLite's headers were not found
PG_INCLUDE = $(shell $(PG_CONFIG) --includedir-server 2>/dev/null)
HAVE_POSTGRES = $(shell test -f '$(PG_INCLUDE)/postgres.h' && echo yes)
NO_POSTGRES = PostgreSQL's server headers were not found through $(PG_CONFIG)

# Makes the first goal if SQLite's headers are installed, and the second if PostgreSQL's are.
FOR_EACH_HOST = $(if $(HAVE_SQLITE)$(HAVE_POSTGRES),,$(error $(NO_SQLITE), and $(NO_POSTGRES). Run `make deps all`)) \
	$(if $(HAVE_SQLITE),,echo "$(NO_SQLITE): PostgreSQL only.";) \
	$(if $(HAVE_POSTGRES),,echo "$(NO_POSTGRES): SQLite only.";) \
	$(SUBMAKE) $(if $(HAVE_SQLITE),$(1)) $(if $(HAVE_POSTGRES),$(2))

# PGXS runs in the build directory, and cannot handle a space in a path. It therefore reaches this
# directory through the symbolic link "checkout". Without the redirection, GNU make 4.2.1 would skip
# the shell and look for a program named "command".
POSTGRES_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard postgres/*.c postgres/scan/*.c))
PREPARE_PGXS = $(call CLAIM,$(addprefix $(BUILD)/postgres/,checkout server stern.so $(MODULE_NAME))) && \
	$(call CLAIM_OBJECTS,$(POSTGRES_OBJECTS)) && \
	{ test $(BUILD)/postgres/checkout -ef . || ln -sfn "$$PWD" $(BUILD)/postgres/checkout; }
FROM_PGXS = $(if $(filter-out /%,$(firstword $(1))),checkout/)$(1)
PGXS = $(MAKE) --no-print-directory -C $(BUILD)/postgres -f checkout/postgres/Makefile \
	VPATH=checkout/postgres CORE='$(CORE_SOURCES:%.c=../%.o)' \
	PG_CONFIG=$(call FROM_PGXS,$(shell command -v $(PG_CONFIG) 2>/dev/null)) \
	GMP_CFLAGS='$(GMP_CFLAGS)' GMP_LIBS='$(GMP_LIBS)' DESTDIR='$(call FROM_PGXS,$(DESTDIR))'

.PHONY: all sqlite static postgres windows deps show-deps demo install install-sqlite \
	install-postgres uninstall installcheck dist deb bundle wheel npm clean help
.DELETE_ON_ERROR:

# Other goals must wait for deps, and for the goals that start another make in the same directory.
# That make still runs in parallel.
ifneq ($(filter deps all install demo,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

all: ## build for each host whose headers are installed
	+@$(call FOR_EACH_HOST,sqlite,postgres)

sqlite: $(SQLITE_MODULE) $(CORE) ## build the SQLite extension in build/sqlite/

static: $(SQLITE_ARCHIVE) ## build the SQLite extension as an archive, to link into a program

postgres: $(CORE) ## build the PostgreSQL module
	$(if $(HAVE_POSTGRES),,$(error $(NO_POSTGRES). Run `make deps postgres`, or set PG_CONFIG))
	@$(PREPARE_PGXS)
	+$(PGXS)

MINGW_CC = x86_64-w64-mingw32-gcc
MINGW_PREFIX = $(BUILD)/mingw
HAVE_MINGW = $(shell command -v $(MINGW_CC) 2>/dev/null)

ifneq ($(WINDOWS),)
windows: sqlite
else
windows: $(MINGW_PREFIX)/include/sqlite3ext.h ## cross-build build/windows/sqlite/stern.dll on Debian
	@$(call CLAIM_INNER_BUILD,windows)
	+$(MAKE) --no-print-directory sqlite BUILD=$(BUILD)/windows CC=$(MINGW_CC) \
		CPPFLAGS='-I$(MINGW_PREFIX)/include $(CPPFLAGS)' LDFLAGS='-L$(MINGW_PREFIX)/lib $(LDFLAGS)'
endif

$(MINGW_PREFIX)/include/sqlite3ext.h:
	$(if $(HAVE_MINGW),,$(error $(MINGW_CC) was not found. Run `make deps windows`))
	@$(call CLAIM_INNER_BUILD,mingw)
	$(COLLECT)/mingw sh .make/windows_gmp.sh

$(BUILD)/%.o: %.c
	@$(call CLAIM_OBJECTS,$@)
	$(COMPILE)

$(BUILD)/static/sqlite/%.o: sqlite/%.c
	@$(call CLAIM_OBJECTS,$@)
	$(COMPILE) -DSQLITE_CORE

$(CORE): $(CORE_OBJECTS)
$(SQLITE_ARCHIVE): $(SQLITE_SOURCES:%.c=$(BUILD)/static/%.o) $(CORE_OBJECTS)
$(CORE) $(SQLITE_ARCHIVE):
	@$(call CLAIM,$@)
	$(RM) $@
	$(AR) rcs $@ $^

LINK_MODULE = $(CC) $(CFLAGS) $(LDFLAGS) -shared -o $(1) $(SQLITE_OBJECTS) $(MODULE_LIBS)

$(SQLITE_MODULE): $(SQLITE_OBJECTS)
	@$(call CLAIM,$@)
	$(call LINK_MODULE,$@)

COMPILED = $(CORE_SOURCES) $(SQLITE_SOURCES) $(SQLITE_SOURCES:%=static/%) $(wildcard tests/*/*.c)
ifneq ($(MAKECMDGOALS),clean)
-include $(wildcard $(COMPILED:%.c=$(BUILD)/%.d))
endif

deps: ## install what the other goals need, or everything, through apt or brew
	@PG_CONFIG='$(PG_CONFIG)' sh .make/deps.sh $(filter-out deps,$(MAKECMDGOALS))

show-deps: ## list what deps would install; FOR=goal limits it to that goal
	@PG_CONFIG='$(PG_CONFIG)' sh .make/deps.sh --show $(FOR)

demo: ## run a few queries in sqlite3
	+@$(SUBMAKE) -s sqlite
	@$(SQLITE3) -bail -box -cmd '.load $(SQLITE_MODULE)' -cmd '.echo on' < sql/examples/tour.sql

install: ## install for each host whose headers are installed
	+@$(call FOR_EACH_HOST,install-sqlite,install-postgres)

install-sqlite: sqlite ## install the SQLite extension in PREFIX/lib
	install -d '$(DESTDIR)$(LIBDIR)'
	install -m 644 $(SQLITE_MODULE) '$(DESTDIR)$(LIBDIR)/$(MODULE_NAME)'

install-postgres: postgres ## install into the PostgreSQL that PG_CONFIG describes
	+$(PGXS) install

uninstall: ## remove what install put in place
	$(RM) '$(DESTDIR)$(LIBDIR)/$(MODULE_NAME)'
	+@$(if $(HAVE_POSTGRES),$(PREPARE_PGXS) && $(PGXS) uninstall)

REGRESS_OUTPUTS = regression.diffs regression.out \
	$(patsubst tests/postgres/expected/%,results/%,$(wildcard tests/postgres/expected/*.out))

installcheck: postgres ## test the installed extension in the server that PGHOST and PGPORT name
	@$(call CLAIM,$(REGRESS_OUTPUTS:%=$(BUILD)/postgres/%))
	+$(PGXS) installcheck

dist: ## write build/stern-VERSION.tar.gz
	TAR_AS_ROOT='$(TAR_AS_ROOT)' $(COLLECT) sh .make/dist.sh $(VERSION)

deb: sqlite postgres ## write a Debian package for each host in build/
	+MAKE='$(SUBMAKE)' PG_CONFIG='$(PG_CONFIG)' $(COLLECT) sh .make/deb.sh $(VERSION)

# The pip and npm packages both carry this bundle: the extension, its GMP, and their licences.
BUNDLED_GMP = $(if $(filter Darwin,$(SYSTEM)),libgmp.10.dylib,libgmp-st.so)
BUNDLE = $(addprefix $(BUILD)/bundle/,$(MODULE_NAME) $(BUNDLED_GMP) LICENSE LICENSE.GMP)

bundle: $(SQLITE_OBJECTS)
	@$(call CLAIM,$(BUNDLE))
	$(RM) $(BUNDLE)
	$(call LINK_MODULE,$(BUILD)/bundle/$(MODULE_NAME)) $(LOOK_BESIDE)
	sh .make/bundle.sh $(wordlist 1,2,$(BUNDLE)) $(LDFLAGS) $(GMP_LIBS)

wheel: bundle ## write the Python package sqlite-stern in build/
	$(COLLECT) python3 -B sqlite/python/wheel_backend.py $(BUNDLE)

npm: bundle ## write the Node.js package sqlite-stern in build/
	$(COLLECT) sh .make/npm.sh $(VERSION) '$(BUNDLE)'

include tests/checks.mk

clean: ## remove what the build made in build/
	$(OUTPUTS) clean $(BUILD)
	@test ! -d $(BUILD) || test -z "$$(ls -A $(BUILD))" || \
		echo "The files that remain in $(BUILD) were not recorded by the build, so they are kept."

help: ## list these targets
	@awk -F ':.* ## ' '/^[a-z-]*:.* ## / { printf "%-18s%s\n", $$1, $$2 }' Makefile tests/checks.mk
