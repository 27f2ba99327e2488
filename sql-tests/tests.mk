# The tests, plain and under sanitizers. `make test ONLY='word ...'` runs some of them.

RUN_TESTS = BUILD=$(BUILD) SQLITE3=$(SQLITE3) $(TEST_ENVIRONMENT) $(PYTHON) -B sql-tests/run.py
SANITIZE_FLAGS := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -DALGT_CHECKED

# ==== The core's property tests ====

CORE_TESTS := $(BUILD)/core_tests
TEST_PROGRAMS := $(CORE_TESTS)

CORE_TEST_OBJECTS := $(patsubst %.c,$(BUILD)/objects/%.o,$(wildcard core/tests/*.c))
-include $(CORE_TEST_OBJECTS:.o=.d)

$(CORE_TESTS): $(CORE_TEST_OBJECTS) $(CORE_OBJECTS)
	$(call SAY,link $@)$(COMPILE) $(LDFLAGS) $^ -lgmp -o $@

# ==== C programs that host the extension ====

HOSTS := sql-tests/hosts
HOSTS_BUILD := $(BUILD)/hosts
HARNESS := $(HOSTS)/harness.c $(HOSTS)/harness.h
LINK_HOST = $(call SAY,link $@)$(CC) -std=c11 -Wall -Wextra -pthread -Iext $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) \
  -DEXTENSION_PATH='"$(EXTENSION)"' $(filter %.c %.o %.a,$^) -o $@

LOADING_HOSTS := $(addprefix $(HOSTS_BUILD)/,embedding allocation_faults interrupts threads)
STATIC_HOST := $(HOSTS_BUILD)/embedding_static
# Sanitizers reserve terabytes of address space, and only Linux enforces a cap on it.
ifeq ($(shell uname -s)$(findstring -fsanitize,$(CFLAGS)),Linux)
LOADING_HOSTS += $(HOSTS_BUILD)/memory_cap
endif
TEST_PROGRAMS += $(LOADING_HOSTS) $(STATIC_HOST)

$(LOADING_HOSTS): $(HOSTS_BUILD)/%: $(HOSTS)/%.c $(HARNESS) | $(EXTENSION)
	@mkdir -p $(@D)
	$(LINK_HOST) -lsqlite3

$(STATIC_HOST): $(HOSTS)/embedding.c $(HARNESS) $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	$(LINK_HOST) -DLINKED_STATICALLY -lsqlite3 -lgmp

# ==== Running them ====

.PHONY: test sanitize

test: $(EXTENSION) $(TEST_PROGRAMS)
	@$(RUN_TESTS) $(TEST_PROGRAMS:%=--program %) $(ONLY)

# The shell and Python are not built with ASan, so its runtime has to be loaded ahead of them.
sanitize:
	@$(MAKE) --no-print-directory test CC=gcc BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE_FLAGS)' \
	  TEST_ENVIRONMENT="INSTRUMENTED=1 ASAN_OPTIONS=detect_leaks=0 LD_PRELOAD=$$(gcc -print-file-name=libasan.so)"

# ==== Fuzzing ====

# `make fuzz FUZZ_SECONDS=600` runs each target for ten minutes. Findings land in $(FUZZ_BUILD).
FUZZ_SECONDS ?= 10
FUZZ_OPTIMIZATION ?= -O1
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_NAMES := $(patsubst core/tests/fuzz/%_fuzz.c,%,$(wildcard core/tests/fuzz/*_fuzz.c))
FUZZ_OBJECTS := $(patsubst %.c,$(FUZZ_BUILD)/%.o,$(CORE_SOURCES) core/tests/check.c core/tests/fuzz/fuzz.c)
FUZZ_COMPILE = clang -std=c11 -Icore $(CPPFLAGS) $(SANITIZE_FLAGS) $(FUZZ_OPTIMIZATION)

.PHONY: fuzz $(FUZZ_NAMES:%=fuzz-%)
.SECONDARY: $(FUZZ_OBJECTS)

fuzz: $(FUZZ_NAMES:%=fuzz-%)

$(FUZZ_BUILD)/%.o: %.c $(HEADERS) core/tests/check.h core/tests/fuzz/fuzz.h
	@mkdir -p $(@D)
	$(call SAY,clang $<)$(FUZZ_COMPILE) -fsanitize=fuzzer-no-link -c $< -o $@

$(FUZZ_BUILD)/%_fuzz: core/tests/fuzz/%_fuzz.c $(FUZZ_OBJECTS)
	$(call SAY,link $@)$(FUZZ_COMPILE) -fsanitize=fuzzer $(LDFLAGS) $^ -lgmp -o $@

# ASan keeps each distinct allocation stack for ever, and recursion makes millions of long ones.
$(FUZZ_NAMES:%=fuzz-%): export ASAN_OPTIONS ?= malloc_context_size=4
$(FUZZ_NAMES:%=fuzz-%): fuzz-%: $(FUZZ_BUILD)/%_fuzz
	@mkdir -p $<.corpus
	@$< $<.corpus -dict=core/tests/fuzz/tokens.dict -max_len=1024 -timeout=25 \
	  -max_total_time=$(FUZZ_SECONDS) -artifact_prefix=$<. > $<.log 2>&1 || { tail -50 $<.log; false; }
	@echo "$*: $$(tail -1 $<.log)"

# ==== The benchmark ====

# make bench                     every row
# make bench ROWS='tower order'  the rows whose name contains one of the words
# make bench-limits              time and memory on each side of every limit

BENCH_SOURCE := sql-tests/bench
BENCH_BUILD := $(BUILD)/bench
BENCH_LIBRARIES := $(addprefix $(BENCH_BUILD)/,gmp_binding.so model_binding.so support.so)

.PHONY: bench bench-limits

bench-limits: $(EXTENSION)
	@SQLITE3='$(SQLITE3)' $(PYTHON) $(BENCH_SOURCE)/limits.py $(EXTENSION) $(ROWS)

bench: $(EXTENSION) $(BENCH_LIBRARIES)
	@SQLITE3='$(SQLITE3)' $(PYTHON) $(BENCH_SOURCE)/bench.py \
	  --extension $(EXTENSION) --libraries $(BENCH_BUILD) $(ROWS)

# The entry points are not marked for export, so undo any hidden visibility in CFLAGS.
$(BENCH_LIBRARIES): $(BENCH_BUILD)/%.so: $(BENCH_SOURCE)/%.c
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -fPIC -fvisibility=default $(SHARED) $(LDFLAGS) \
	  -o $@ $(filter %.c,$^) -lgmp

$(BENCH_BUILD)/model_binding.so: core/tests/model.c core/tests/model.h

# ==== A build with other general limits and prices, which the collation must ignore ====

OTHER_BUDGET := $(BUILD)/other_budget/algt.so
BUDGET_OBJECT := $(BUILD)/objects/core/context/budget.o

$(OTHER_BUDGET): sql-tests/differential/other_budget.c $(CORE_OBJECTS) $(EXT_OBJECTS)
	@mkdir -p $(@D)
	@$(COMPILE) -Dalgt_general_budget=algt_unused_budget -c core/context/budget.c -o $(@D)/budget.o
	$(call SAY,link $@)$(COMPILE) $(SHARED) $(LDFLAGS) $(filter-out $(BUDGET_OBJECT),$^) $(@D)/budget.o -lgmp -o $@

test: $(OTHER_BUDGET)
