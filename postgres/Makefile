# Run by the top-level Makefile, from a build directory, with CORE set to the core's archive.

ROOT := $(dir $(lastword $(MAKEFILE_LIST)))..
PG_CONFIG ?= pg_config

MODULE_big = stern
OBJS = host.o module.o numeric.o rows.o scalar.o support.o values.o
MODULEDIR = extension
DATA = ../sql/stern.control $(patsubst $(ROOT)/%,../%,$(wildcard $(ROOT)/sql/stern--*.sql))

PG_CPPFLAGS = -I$(ROOT)/core
PG_CFLAGS = -std=gnu11 -Wno-declaration-after-statement
# PGXS's flags and headers are those of the server's own compiler, and Clang warns about GCC's.
PG_CFLAGS += -Wno-unknown-warning-option -Wno-ignored-optimization-argument
PG_CPPFLAGS += -isystem $(shell $(PG_CONFIG) --includedir-server)
SHLIB_LINK = $(CORE) -lgmp

REGRESS = $(basename $(notdir $(sort $(wildcard $(ROOT)/tests/postgres/sql/*.sql))))
REGRESS_OPTS = --inputdir=$(ROOT)/tests/postgres --load-extension=stern --encoding=UTF8 --no-locale

# The work is all in the core, so bitcode would give the JIT nothing to inline.
override with_llvm = no

PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(OBJS): $(ROOT)/postgres/binding.h $(ROOT)/core/stern.h
$(shlib): $(CORE)
