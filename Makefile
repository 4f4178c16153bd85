# `make help` lists the targets. Everything built goes under build/.

VERSION := $(shell sed -n 's/^.define STERN_VERSION "\(.*\)"/\1/p' core/stern.h)

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
PG_CONFIG ?= pg_config
CFLAGS ?= -O2 -g
BUILD ?= build

STERN_CFLAGS = -std=c11 -Wall -Wextra -fPIC -fvisibility=hidden -Icore
COMPILE = $(CC) $(STERN_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

CORE_SOURCES := $(wildcard core/*/*.c)
CORE_OBJECTS := $(CORE_SOURCES:%.c=$(BUILD)/%.o)
CORE := $(BUILD)/core/libstern.a
SQLITE_SOURCES := $(wildcard sqlite/*.c)
SQLITE_MODULE := $(BUILD)/sqlite/stern.so
SQLITE_ARCHIVE := $(BUILD)/static/libstern_sqlite.a

# Expanded only in recipes, so that `make deps all` sees what deps has just installed.
HAVE_SQLITE = $(shell $(CC) $(CPPFLAGS) -E -include sqlite3ext.h -x c /dev/null >/dev/null 2>&1 && echo yes)
NO_SQLITE = SQLite's headers were not found
PG_INCLUDE = $(shell $(PG_CONFIG) --includedir-server 2>/dev/null)
HAVE_POSTGRES = $(shell test -f '$(PG_INCLUDE)/postgres.h' && echo yes)
NO_POSTGRES = PostgreSQL's server headers were not found through $(PG_CONFIG)

# Makes the first goal if SQLite is here, and the second if PostgreSQL is.
FOR_EACH_HOST = $(if $(HAVE_SQLITE)$(HAVE_POSTGRES),,$(error $(NO_SQLITE), and $(NO_POSTGRES). Run `make deps`)) \
	$(if $(HAVE_SQLITE),,echo "$(NO_SQLITE): PostgreSQL only.";) \
	$(if $(HAVE_POSTGRES),,echo "$(NO_POSTGRES): SQLite only.";) \
	$(MAKE) --no-print-directory $(if $(HAVE_SQLITE),$(1)) $(if $(HAVE_POSTGRES),$(2))

# PGXS runs in the build directory, so every path that it gets is absolute.
PG_CONFIG_PATH = $(abspath $(shell command -v $(PG_CONFIG)))
PGXS = $(MAKE) --no-print-directory -C $(BUILD)/postgres -f $(CURDIR)/postgres/Makefile \
	VPATH=$(CURDIR)/postgres CORE=$(abspath $(CORE)) PG_CONFIG=$(PG_CONFIG_PATH) \
	DESTDIR='$(if $(filter-out /%,$(firstword $(DESTDIR))),$(CURDIR)/)$(DESTDIR)'

.PHONY: all sqlite static postgres deps demo install install-sqlite install-postgres uninstall \
	installcheck dist deb clean help
.DELETE_ON_ERROR:

ifneq ($(filter deps,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

all: ## build for each host whose headers are here
	+@$(call FOR_EACH_HOST,sqlite,postgres)

sqlite: $(SQLITE_MODULE) ## build build/sqlite/stern.so

static: $(SQLITE_ARCHIVE) ## build the SQLite extension as an archive, to link into a program

postgres: $(CORE) ## build the PostgreSQL module
	$(if $(HAVE_POSTGRES),,$(error $(NO_POSTGRES). Run `make deps`, or set PG_CONFIG))
	@mkdir -p $(BUILD)/postgres
	+$(PGXS)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE)

$(BUILD)/static/sqlite_%.o: sqlite/%.c
	@mkdir -p $(@D)
	$(COMPILE) -DSQLITE_CORE

$(CORE): $(CORE_OBJECTS)
$(SQLITE_ARCHIVE): $(SQLITE_SOURCES:sqlite/%.c=$(BUILD)/static/sqlite_%.o) $(CORE_OBJECTS)
$(CORE) $(SQLITE_ARCHIVE):
	$(RM) $@
	$(AR) rcs $@ $^

$(SQLITE_MODULE): $(SQLITE_SOURCES:%.c=$(BUILD)/%.o) $(CORE)
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -o $@ $^ -lgmp -ldl

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d)

deps: ## install what is missing, through apt
	@PG_CONFIG='$(PG_CONFIG)' sh .make/deps.sh $(filter-out deps,$(MAKECMDGOALS))

demo: sqlite ## run a few queries in sqlite3
	@for file in sql/examples/tour.sql sql/examples/check_bfile.sql; do \
		sqlite3 -bail -box -cmd '.load $(SQLITE_MODULE)' -cmd '.echo on' < $$file || exit; \
	done

install: ## install for the same hosts
	+@$(call FOR_EACH_HOST,install-sqlite,install-postgres)

install-sqlite: sqlite ## install stern.so in PREFIX/lib
	install -d '$(DESTDIR)$(LIBDIR)'
	install -m 644 $(SQLITE_MODULE) '$(DESTDIR)$(LIBDIR)/stern.so'

install-postgres: postgres ## install into the PostgreSQL that PG_CONFIG describes
	+$(PGXS) install

uninstall: ## remove what install put in place
	$(RM) '$(DESTDIR)$(LIBDIR)/stern.so'
	+$(if $(HAVE_POSTGRES),mkdir -p $(BUILD)/postgres && $(PGXS) uninstall)

installcheck: postgres ## test the installed extension in the server that PGHOST and PGPORT name
	+$(PGXS) installcheck

DIST_FILES = .ci .clang-format .clang-tidy .flake8 .gitignore .make LICENSE META.json Makefile \
	README.md core docs postgres sql sqlite tests

dist: ## write build/stern-VERSION.tar.gz
	@mkdir -p $(BUILD)
	tar --create --gzip --file=$(BUILD)/stern-$(VERSION).tar.gz --sort=name --owner=0 --group=0 \
		--numeric-owner --exclude=__pycache__ --transform='s,^,stern-$(VERSION)/,' $(DIST_FILES)

deb: sqlite postgres ## write a Debian package for each host in build/
	+MAKE='$(MAKE)' PG_CONFIG='$(PG_CONFIG)' sh .make/deb.sh $(VERSION) $(abspath $(BUILD))

include tests/checks.mk

clean: ## remove build/
	$(RM) -r $(BUILD)

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.* ## /\1\t/p' Makefile tests/checks.mk | expand -t 18
