# `make help` lists the targets. Everything that is built goes under build/.

VERSION := $(shell sed -n 's/^.define STERN_VERSION "\(.*\)"/\1/p' core/stern.h)

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
PG_CONFIG ?= pg_config
CFLAGS ?= -O2 -g
BUILD ?= build

include .make/paths.mk
include .make/platform.mk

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
	$(MAKE) --no-print-directory $(if $(HAVE_SQLITE),$(1)) $(if $(HAVE_POSTGRES),$(2))

# PGXS runs in the build directory, and cannot handle a space in a path. It therefore reaches this
# directory through the symbolic link "checkout". Without the redirection, GNU make 4.2.1 would skip
# the shell and look for a program named "command".
PREPARE_PGXS = mkdir -p $(BUILD)/postgres/scan && \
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
	+$(MAKE) --no-print-directory sqlite BUILD=$(BUILD)/windows CC=$(MINGW_CC) \
		CPPFLAGS='-I$(MINGW_PREFIX)/include $(CPPFLAGS)' LDFLAGS='-L$(MINGW_PREFIX)/lib $(LDFLAGS)'
endif

# The script copies this header last, after it has built GMP.
$(MINGW_PREFIX)/include/sqlite3ext.h:
	$(if $(HAVE_MINGW),,$(error $(MINGW_CC) was not found. Run `make deps windows`))
	sh .make/windows_gmp.sh $(MINGW_PREFIX)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE)

$(BUILD)/static/sqlite/%.o: sqlite/%.c
	@mkdir -p $(@D)
	$(COMPILE) -DSQLITE_CORE

$(CORE): $(CORE_OBJECTS)
$(SQLITE_ARCHIVE): $(SQLITE_SOURCES:%.c=$(BUILD)/static/%.o) $(CORE_OBJECTS)
$(CORE) $(SQLITE_ARCHIVE):
	$(RM) $@
	$(AR) rcs $@ $^

LINK_MODULE = $(CC) $(CFLAGS) $(LDFLAGS) -shared -o $(1) $(SQLITE_OBJECTS) $(MODULE_LIBS)

$(SQLITE_MODULE): $(SQLITE_OBJECTS)
	$(call LINK_MODULE,$@)

OBJECT_DIRECTORIES = core/* sqlite sqlite/* static/sqlite static/sqlite/* tests/*
-include $(wildcard $(OBJECT_DIRECTORIES:%=$(BUILD)/%/*.d))

deps: ## install what the other goals need, or everything, through apt or brew
	@PG_CONFIG='$(PG_CONFIG)' sh .make/deps.sh $(filter-out deps,$(MAKECMDGOALS))

show-deps: ## list what deps would install; FOR=goal limits it to that goal
	@PG_CONFIG='$(PG_CONFIG)' sh .make/deps.sh --show $(FOR)

demo: ## run a few queries in sqlite3
	+@$(MAKE) --no-print-directory -s sqlite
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
	+$(if $(HAVE_POSTGRES),$(PREPARE_PGXS) && $(PGXS) uninstall)

installcheck: postgres ## test the installed extension in the server that PGHOST and PGPORT name
	+$(PGXS) installcheck

DIST_FILES = .ci .clang-format .clang-tidy .flake8 .gitignore .make LICENSE META.json Makefile \
	README.md core docs postgres sql sqlite tests

dist: ## write build/stern-VERSION.tar.gz
	$(RM) -r $(BUILD)/dist
	mkdir -p $(BUILD)/dist/stern-$(VERSION)
	cp -R $(DIST_FILES) $(BUILD)/dist/stern-$(VERSION)
	cd $(BUILD)/dist && find stern-$(VERSION) -name __pycache__ -prune -o -print | LC_ALL=C sort | \
		COPYFILE_DISABLE=1 tar -czf ../stern-$(VERSION).tar.gz $(TAR_AS_ROOT) --numeric-owner \
		--no-recursion -T -

deb: sqlite postgres ## write a Debian package for each host in build/
	+MAKE='$(MAKE)' PG_CONFIG='$(PG_CONFIG)' sh .make/deb.sh $(VERSION) $(BUILD)

# The pip and npm packages both carry this bundle: the extension, its GMP, and their licences.
bundle: $(SQLITE_OBJECTS)
	$(RM) -r $(BUILD)/bundle
	mkdir -p $(BUILD)/bundle
	$(call LINK_MODULE,$(BUILD)/bundle/$(MODULE_NAME)) $(LOOK_BESIDE)
	sh .make/bundle.sh $(BUILD)/bundle/$(MODULE_NAME) $(LDFLAGS) $(GMP_LIBS)

wheel: bundle ## write the Python package sqlite-stern in build/
	python3 -B sqlite/python/wheel_backend.py $(BUILD)/bundle $(BUILD)

npm: bundle ## write the Node.js package sqlite-stern in build/
	sh .make/npm.sh $(VERSION) $(BUILD)

include tests/checks.mk

clean: ## remove build/
	$(RM) -r $(BUILD)

help: ## list these targets
	@awk -F ':.* ## ' '/^[a-z-]*:.* ## / { printf "%-18s%s\n", $$1, $$2 }' Makefile tests/checks.mk
