# The targets that test, lint and measure the product. The top-level Makefile includes this file.

.PHONY: check test test-postgres test-sqlite test-emulated test-windows test-programs bench fuzz \
	fuzzers coverage lint

# The tests use the first Python that can load SQLite extensions and connect to PostgreSQL.
PYTHON ?= $(or $(shell for python in python3 /usr/bin/python3; do \
	$$python -c 'import psycopg2, sqlite3; sqlite3.Connection.enable_load_extension' 2>/dev/null \
	&& echo $$python && break; done), $(error No Python with psycopg2 and SQLite extensions: run `make deps check`))
RUN_PYTHON = BUILD=$(BUILD) PG_CONFIG='$(PG_CONFIG)' $(PYTHON) -B

TEST_JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
RUN_TESTS = $(RUN_PYTHON) -m tests $(ONLY) --jobs $(TEST_JOBS) --without $(WITHOUT)

CORE_TEST_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/core/*.c))
EMBEDDED_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/sqlite/*.c) tests/core/harness.c)
FUZZERS := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SECONDS ?= 60

define LINK
@$(call CLAIM,$@)
$(CC) $(CFLAGS) $(LDFLAGS)
endef

$(BUILD)/tests/%.o: STERN_CFLAGS += -Itests/core -Isqlite

$(BUILD)/core_tests $(BUILD)/core_tests.exe: $(CORE_TEST_OBJECTS) $(CORE)
	$(LINK) -o $@ $^ $(GMP_LIBS)

$(BUILD)/sqlite_tests: $(EMBEDDED_OBJECTS) $(SQLITE_ARCHIVE)
	$(LINK) -o $@ $^ $(SQLITE_LIBS) $(GMP_LIBS) -pthread -ldl

$(BUILD)/print_catalog: $(BUILD)/tests/postgres/print_catalog.o $(CORE)
$(BUILD)/bit_loop: $(BUILD)/tests/bench/bit_loop.o
$(BUILD)/print_catalog $(BUILD)/bit_loop:
	$(LINK) -o $@ $^ $(GMP_LIBS)

$(BUILD)/flint_tree: $(BUILD)/tests/bench/flint_tree.o
	$(LINK) -o $@ $^ -lflint $(GMP_LIBS)

$(BUILD)/fixed_text.so: $(BUILD)/tests/bench/fixed_text.o
	$(LINK) -shared -o $@ $^

$(BUILD)/fuzz_%: $(BUILD)/tests/fuzz/fuzz_%.o $(BUILD)/tests/fuzz/refusal.o \
		$(BUILD)/tests/core/support.o $(CORE)
	$(LINK) -fsanitize=fuzzer -o $@ $^ $(GMP_LIBS)

POSTGRES_TEST_NEEDS = sqlite postgres $(BUILD)/print_catalog

test-programs: $(SQLITE_MODULE) $(BUILD)/core_tests $(BUILD)/sqlite_tests
fuzzers: $(FUZZERS:%=$(BUILD)/fuzz_%)
.SECONDARY:

# The same rules build each instrumented variant, in a directory of its own and with assertions.
ASSERTIONS = -DSTERN_ASSERTIONS
SANITIZE = -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
VARIANT = $(call CLAIM_INNER_BUILD,$(1)) && \
	$(MAKE) --no-print-directory -s BUILD=$(BUILD)/$(1) CFLAGS='$(2) $(ASSERTIONS)'
BUILD_FUZZERS = $(call VARIANT,fuzz,$(SANITIZE) -fsanitize=fuzzer-no-link) CC=clang fuzzers

NODE_DIRECTORY := $(BUILD)/node-tools
NODE_TOOLS := $(NODE_DIRECTORY)/node_modules/.bin/tsc
$(NODE_TOOLS): tests/node/package.json
	@$(call CLAIM_INNER_BUILD,node-tools)
	$(OUTPUTS) clean $(NODE_DIRECTORY)
	$(OUTPUTS) collect $(NODE_DIRECTORY) sh .make/node_tools.sh

# Each test declares its needs, which tests/needs.py lists. Only make test meets these three.
FULL_SUITE_ONLY = instrumented npm tools

check: $(POSTGRES_TEST_NEEDS) $(BUILD)/core_tests ## run the quick tests; ONLY=word picks tests by name
	$(RUN_TESTS) --needing $(NEEDING) --without $(FULL_SUITE_ONLY) \
		$(if $(ONLY)$(NEEDING),,time datasette auditwheel checked_server)

test: $(POSTGRES_TEST_NEEDS) test-programs static $(NODE_TOOLS) ## run every suite on a throwaway cluster; ONLY=word picks tests by name
	+$(call VARIANT,asan,$(SANITIZE)) test-programs
	+$(call VARIANT,tsan,-O1 -g -fsanitize=thread) $(BUILD)/tsan/sqlite_tests $(BUILD)/tsan/sqlite/stern.so
	+$(BUILD_FUZZERS)
	$(RUN_TESTS) --needing $(NEEDING)

test-postgres: $(POSTGRES_TEST_NEEDS) ## run the suites that need only the server of PG_CONFIG
	$(RUN_TESTS) --needing $(or $(NEEDING),postgres) --without $(FULL_SUITE_ONLY)

test-sqlite: sqlite ## run the SQLite suites on release SQLITE_VERSION, found in SQLITE_LIBDIR
	LD_LIBRARY_PATH='$(SQLITE_LIBDIR)' STERN_SQLITE='$(SQLITE_VERSION)' $(RUN_TESTS) \
		--needing $(or $(NEEDING),sqlite) --without postgres $(FULL_SUITE_ONLY)

# This tests a build for another machine. CC must be a cross-compiler, EMULATOR must run its
# programs, and PYTHON must be that machine's Python.
test-emulated: sqlite $(BUILD)/core_tests
	STERN_EMULATOR='$(EMULATOR)' $(RUN_TESTS) $(if $(ONLY),,--needing every_machine) \
		--without postgres $(FULL_SUITE_ONLY)

# This tests a build for Windows. It also builds SQLite itself, from the files in SQLITE_SOURCE.
test-windows: sqlite $(addprefix $(BUILD)/,core_tests.exe loading_tests.exe bridge.exe sqlite3.exe)
	@$(call CLAIM,$(BUILD)/second_sqlite.dll $(BUILD)/second_stern.dll)
	cp $(BUILD)/sqlite3.dll $(BUILD)/second_sqlite.dll
	cp $(SQLITE_MODULE) $(BUILD)/second_stern.dll
	STERN_EMULATOR='$(EMULATOR)' $(RUN_PYTHON) -m tests.windows $(ONLY) --jobs $(TEST_JOBS) \
		--without $(WITHOUT)

$(BUILD)/sqlite3.dll: $(SQLITE_SOURCE)/sqlite3.c
	@$(call CLAIM,$@)
	$(CC) -O1 -w -shared -o $@ $<

$(BUILD)/sqlite3.exe: $(SQLITE_SOURCE)/shell.c $(BUILD)/sqlite3.dll
	@$(call CLAIM,$@)
	$(CC) -w -o $@ $^

$(BUILD)/loading_tests.exe: $(BUILD)/tests/windows/loading.o $(BUILD)/tests/core/harness.o
$(BUILD)/bridge.exe: $(BUILD)/tests/windows/bridge.o
$(BUILD)/loading_tests.exe $(BUILD)/bridge.exe: $(BUILD)/sqlite3.dll
	$(LINK) -o $@ $^

BENCH_PROGRAMS = $(addprefix $(BUILD)/,bit_loop flint_tree fixed_text.so)
bench: sqlite postgres $(BENCH_PROGRAMS) ## measure speed and memory; ONLY=word picks sections
	$(RUN_PYTHON) -m tests.bench $(ONLY)

# A fuzzer writes to the first of its corpora, and only reads the other.
fuzz: ## fuzz each parser for FUZZ_SECONDS
	+$(BUILD_FUZZERS)
	for name in $(FUZZERS); do \
		corpus=$(BUILD)/corpus/$$name && $(call CLAIM_INNER_BUILD,corpus/$$name) && \
		$(OUTPUTS) collect $$corpus sh -c '"$$@" "$$0"' $$corpus \
			$(BUILD)/fuzz/fuzz_$$name -max_total_time=$(FUZZ_SECONDS) -dict=tests/fuzz/tokens.dict \
			-verbosity=0 -print_final_stats=1 -artifact_prefix=$(BUILD)/fuzz/ || exit; \
	done

coverage: ## report line and branch coverage of core/
	$(OUTPUTS) clean $(BUILD)/coverage
	+$(call VARIANT,coverage,-O0 -g --coverage) CC=gcc test-programs
	BUILD=$(BUILD)/coverage $(PYTHON) -B -m tests $(ONLY) --needing every_machine sqlite \
		--without postgres $(FULL_SUITE_ONLY)
	$(PYTHON) -m gcovr --filter core/ --print-summary $(BUILD)/coverage

C_SOURCES := $(wildcard core/*/*.c sqlite/*.c sqlite/*/*.c postgres/*.c postgres/*/*.c tests/*/*.c)
C_HEADERS := $(wildcard $(addsuffix *.h,core/ $(sort $(dir $(C_SOURCES)))))
PYTHON_SOURCES := $(wildcard sqlite/python/*.py sqlite/python/*/*.py)
LINT_FLAGS = -std=c11 -D_GNU_SOURCE -Icore -Isqlite -Itests/core -isystem $(PG_INCLUDE)
STRICT_WARNINGS = -O2 -Werror -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wcast-qual -Wvla \
	-Wformat=2 -Wundef -Wstrict-prototypes -Wmissing-prototypes

# The server's macros are written in GNU C.
$(filter lint-postgres/%,$(C_SOURCES:%=lint-%)): CLANG_WARNINGS = -Wno-gnu-statement-expression

# Each file must compile cleanly both with its assertions and without them.
.PHONY: $(C_SOURCES:%=lint-%)
$(C_SOURCES:%=lint-%): lint-%:
	@echo lint $*
	@for assertions in '' $(ASSERTIONS); do \
		gcc $(LINT_FLAGS) $(STRICT_WARNINGS) $$assertions -c -o /dev/null $* && \
		clang $(LINT_FLAGS) $(STRICT_WARNINGS) $(CLANG_WARNINGS) $$assertions -fsyntax-only $* || exit; \
	done
	@clang-tidy --quiet $* -- $(LINT_FLAGS) $(ASSERTIONS) -fno-caret-diagnostics

.PHONY: lint-layers
lint-layers: $(SQLITE_OBJECTS) postgres
	sh .make/layers.sh $(CORE_OBJECTS) $(SQLITE_SOURCES:%.c=$(BUILD)/%.o)
	sh .make/layers.sh $(CORE_OBJECTS) $(POSTGRES_OBJECTS)

lint: lint-layers $(C_SOURCES:%=lint-%) $(NODE_TOOLS) ## check formatting, strict warnings and the linters
	clang-format --dry-run --Werror $(C_SOURCES) $(C_HEADERS)
	shellcheck .ci/* .make/*.sh
	$(PYTHON) -m flake8 tests $(PYTHON_SOURCES)
	$(PYTHON) -m mypy --strict --cache-dir=/dev/null $(PYTHON_SOURCES)
	@$(call CLAIM,$(NODE_DIRECTORY)/eslint.config.js)
	cp tests/node/eslint.config.js $(NODE_DIRECTORY)
	$(dir $(NODE_TOOLS))eslint --config $(NODE_DIRECTORY)/eslint.config.js sqlite/node/*.js tests/node/*.js
	$(NODE_TOOLS) --strict --noEmit --allowJs --checkJs --module node16 --skipLibCheck \
		--typeRoots $(NODE_DIRECTORY)/node_modules/@types --types node sqlite/node/index.js sqlite/node/index.d.ts
