# Sanitizers reserve terabytes of address space, and only Linux enforces a cap on it.
ifeq ($(shell uname -s)$(findstring -fsanitize,$(CFLAGS)),Linux)
TEST_PROGRAMS += $(HOSTS_BUILD)/memory_cap
endif

$(HOSTS_BUILD)/memory_cap: $(HOSTS)/memory_cap.c $(HARNESS) | $(EXTENSION)
	@mkdir -p $(@D)
	$(LINK_HOST) -lsqlite3
