# Builds the PostgreSQL extension with PGXS. The top-level Makefile runs this file from a build
# directory. It sets VPATH to this directory and CORE to the core's objects, and it passes GMP_CFLAGS
# and GMP_LIBS.

ROOT := $(VPATH)/..
PG_CONFIG ?= pg_config

MODULE_big = stern
OBJS = $(patsubst $(VPATH)/%.c,%.o,$(sort $(wildcard $(VPATH)/*.c $(VPATH)/scan/*.c)))
MODULEDIR = extension
DATA = $(patsubst $(ROOT)/%,../%,$(wildcard $(ROOT)/sql/stern*.control $(ROOT)/sql/stern--*.sql))

PG_CPPFLAGS = -I$(ROOT)/core $(GMP_CFLAGS)
PG_CFLAGS = -std=gnu11 -Wno-declaration-after-statement
# PGXS's flags and headers were meant for the server's compiler. If that was GCC, Clang would warn.
PG_CFLAGS += -Wno-unknown-warning-option -Wno-ignored-optimization-argument
PG_CPPFLAGS += -isystem $(shell $(PG_CONFIG) --includedir-server)
SHLIB_LINK = $(CORE) $(GMP_LIBS) $(if $(filter darwin,$(PORTNAME)),-liconv)

# PGXS drops flags from the environment, and lets those from the command line replace the server's
# own, such as -fwrapv, on which its headers depend. Both kinds must come after the server's.
ifdef CFLAGS
override CFLAGS := $(shell $(PG_CONFIG) --cflags) $(CFLAGS)
endif
ifdef CPPFLAGS
override CPPFLAGS := $(shell $(PG_CONFIG) --cppflags) $(CPPFLAGS)
endif
ifdef LDFLAGS
override LDFLAGS := $(shell $(PG_CONFIG) --ldflags) $(LDFLAGS)
endif

REGRESS = $(basename $(notdir $(sort $(wildcard $(ROOT)/tests/postgres/sql/*.sql))))
REGRESS_OPTS = --inputdir=$(ROOT)/tests/postgres --load-extension=stern --encoding=UTF8 --no-locale
export STERN_CASES = $(ROOT)/tests/conformance/cases

# The work is all in the core, so bitcode would give the JIT nothing to inline.
override with_llvm = no

PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(OBJS): $(wildcard $(VPATH)/*.h $(VPATH)/scan/*.h $(ROOT)/core/*.h) server
$(shlib): $(CORE)

# This file changes only when PG_CONFIG names a different server. The objects depend on it, so they
# are never linked for a server other than the one that they were compiled for.
.PHONY: always
server: always
	@echo '$(VERSION) $(includedir_server)' | cmp -s - $@ || echo '$(VERSION) $(includedir_server)' >$@
