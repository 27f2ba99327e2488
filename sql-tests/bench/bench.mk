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
