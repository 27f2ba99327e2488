# Dependencies, installation and packages.

PREFIX ?= /usr/local

STATIC_LIBRARY := $(BUILD)/libalgt.a
STATIC_EXT_OBJECTS := $(EXT_SOURCES:%.c=$(BUILD)/objects/static/%.o)

.PHONY: deps install uninstall dist

deps:
	@CC='$(CC)' sh ext/dist/deps.sh

# Even under -j, nothing is compiled until the dependencies are there.
ifneq ($(filter deps,$(MAKECMDGOALS)),)
$(HEADERS) $(wildcard */*.c */*/*.c */*/*/*.c): | deps
endif

# Only ext/ knows of SQLite, so the objects of core/ serve both libraries.
$(STATIC_EXT_OBJECTS): $(BUILD)/objects/static/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(call SAY,cc $<)$(COMPILE) -DSQLITE_CORE -c $< -o $@

$(STATIC_LIBRARY): $(CORE_OBJECTS) $(STATIC_EXT_OBJECTS)
	@rm -f $@
	$(call SAY,ar $@)$(AR) rcs $@ $^

install: $(EXTENSION) $(STATIC_LIBRARY)
	mkdir -p '$(DESTDIR)$(PREFIX)/lib' '$(DESTDIR)$(PREFIX)/include'
	install -m 755 $(EXTENSION) '$(DESTDIR)$(PREFIX)/lib/algt.so'
	install -m 644 $(STATIC_LIBRARY) '$(DESTDIR)$(PREFIX)/lib/libalgt.a'
	install -m 644 ext/algt.h '$(DESTDIR)$(PREFIX)/include/algt.h'

uninstall:
	rm -f $(foreach name,lib/algt.so lib/libalgt.a include/algt.h,'$(DESTDIR)$(PREFIX)/$(name)')

$(BUILD)/algt.c: ext/dist/amalgamate.py $(CORE_SOURCES) $(EXT_SOURCES) $(HEADERS)
	@mkdir -p $(@D)
	$(call SAY,join $@)$(PYTHON) $< $(VERSION) $(filter %.c,$^) > $@

$(BUILD)/algt.h: ext/algt.h
	@mkdir -p $(@D)
	cp $< $@

dist: $(EXTENSION) $(BUILD)/algt.c $(BUILD)/algt.h
	$(PYTHON) ext/dist/tarball.py $(BUILD)/sqlite-algt-$(VERSION).tar.gz
	$(call BUILD_WHEEL,$(EXTENSION),$(BUILD))
