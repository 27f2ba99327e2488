# The tests, plain and under sanitizers. `make test ONLY='word ...'` runs some of them.

RUN_TESTS = BUILD=$(BUILD) SQLITE3=$(SQLITE3) $(TEST_ENVIRONMENT) $(PYTHON) -B sql-tests/run.py
SANITIZE_FLAGS := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -DALGT_CHECKED

.PHONY: test sanitize demo

test: $(EXTENSION) $(TEST_PROGRAMS)
	@$(RUN_TESTS) $(TEST_PROGRAMS:%=--program %) $(ONLY)

test-hosts: $(HOST_TEST_TARGETS)

# The shell and Python are not built with ASan, so its runtime has to be loaded ahead of them.
sanitize:
	@$(MAKE) --no-print-directory test CC=gcc BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE_FLAGS)' \
	  TEST_ENVIRONMENT="INSTRUMENTED=1 ASAN_OPTIONS=detect_leaks=0 LD_PRELOAD=$$(gcc -print-file-name=libasan.so)"

demo: $(EXTENSION)
	@$(SQLITE3) -batch -bail -init /dev/null -cmd '.load $(EXTENSION)' < docs/examples/demo.sql
