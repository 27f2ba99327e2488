# The core's property tests, and its fuzz targets. `make fuzz FUZZ_SECONDS=600` runs each of those
# for ten minutes; what they find lands in $(FUZZ_BUILD).

CORE_TESTS := $(BUILD)/core_tests
TEST_PROGRAMS += $(CORE_TESTS)

CORE_TEST_OBJECTS := $(patsubst %.c,$(BUILD)/objects/%.o,$(wildcard core/tests/*.c))
-include $(CORE_TEST_OBJECTS:.o=.d)

$(CORE_TESTS): $(CORE_TEST_OBJECTS) $(CORE_OBJECTS)
	$(call SAY,link $@)$(COMPILE) $(LDFLAGS) $^ -lgmp -o $@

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
