# Builds GMP, and links the extension with it: make PLATFORM=linux-x86_64
#
# The prebuilt binaries are made by this file, which travels with them. See NOTICE.

include platforms.mk

ifeq ($(filter $(ALL_PLATFORMS),$(PLATFORM)),)
  $(error PLATFORM must be one of $(ALL_PLATFORMS))
endif

ZIG ?= zig
NM := llvm-nm
WARNINGS := -Wall -Wextra -Wconversion -Wno-unused-function

TARGET := $(call zig_target_of,$(PLATFORM))
TARGET_CC := $(ZIG) cc -target $(TARGET)
TARGET_CFLAGS := -O2 -g0 -fvisibility=hidden
GMP := $(PLATFORM)/gmp
GMP_OPTIONS := --host=$(call gmp_host_of,$(PLATFORM)) --disable-shared --with-pic

# A fat GMP picks the assembly for the processor that it finds itself on.
ifneq ($(filter %-x86_64,$(PLATFORM)),)
  GMP_OPTIONS += --enable-fat
endif

# GMP's temporaries can outgrow musl's small thread stacks, so there they go on the heap.
ifneq ($(filter linux-musl-%,$(PLATFORM)),)
  GMP_OPTIONS += --enable-alloca=malloc-reentrant
  DEFINES := -DALGT_GMP_WITHOUT_ALLOCA
endif

# -fvisibility does not reach GMP's assembly, so macOS and Linux each hide that in their own way.
ifneq ($(filter macos-%,$(PLATFORM)),)
  GMP_OPTIONS += gmp_cv_asm_globl=.private_extern
  LINK_FLAGS := -s -Wl,-install_name,@rpath/algt.dylib -Wl,-dead_strip
else ifneq ($(filter linux-%,$(PLATFORM)),)
  TARGET_CFLAGS += -fomit-frame-pointer
  LINK_FLAGS := -s -Wl,--version-script=../exports.map -Wl,-z,nodelete -Wl,-z,defs
endif

# Variables from the command line are not meant for GMP's makefiles.
MAKEOVERRIDES :=

.PHONY: always
.DELETE_ON_ERROR:

# Zig builds its C runtime anew for other flags or paths, and for Windows that takes minutes. So
# this link is like those of GMP's configure: in a folder below, and for Windows without -s.
$(call binary_of,$(PLATFORM)): $(PLATFORM)/algt.o $(GMP)/.libs/libgmp.a exports.map
	cd $(@D) && $(TARGET_CC) -O2 -shared $(LINK_FLAGS) algt.o gmp/.libs/libgmp.a -o $(@F)
ifeq ($(PLATFORM),linux-musl-x86_64)
# musl answers to either name, but musllinux wheels must use Alpine's.
	patchelf --replace-needed libc.so libc.musl-x86_64.so.1 $@
endif

# Fused multiplication and addition would round differently from one processor to the next.
$(PLATFORM)/algt.o: algt.c Makefile $(GMP)/.libs/libgmp.a
	$(TARGET_CC) $(TARGET_CFLAGS) -std=c11 -fPIC -ffp-contract=off $(WARNINGS) \
	  $(call layout_flags_of,$(PLATFORM)) $(DEFINES) -Iinclude -isystem $(GMP) -c $< -o $@

$(GMP)/.libs/libgmp.a: $(GMP).options | gmp/configure
	@echo 'Building GMP for $(PLATFORM), which takes a few minutes'
	@rm -rf $(GMP) && mkdir $(GMP)
	@(cd $(GMP) && ../../gmp/configure $(GMP_OPTIONS) CC='$(TARGET_CC)' CFLAGS='$(TARGET_CFLAGS)' \
	  CPPFLAGS= LDFLAGS= CC_FOR_BUILD=cc AR='$(ZIG) ar' RANLIB='$(ZIG) ranlib' NM='$(NM)' && \
	  $(MAKE)) > $(GMP).log 2>&1 || { tail -n 30 $(GMP).log; false; }

# This changes, and GMP is built again, only when the compiler or the options do.
$(GMP).options: always
	@mkdir -p $(@D)
	@version=$$($(ZIG) version) && echo "$$version $(TARGET) $(TARGET_CFLAGS) $(GMP_OPTIONS)" > $@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

# Debian leaves the manual out of GMP's source, but configure expects a makefile for it.
gmp/configure:
	mkdir -p gmp/doc
	echo 'all:' > gmp/doc/Makefile.in
	tar -x -f gmp.tar.xz -C gmp --strip-components=1
