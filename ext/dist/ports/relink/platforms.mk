# Each platform's binary, its name in Zig with the oldest system that it supports, and in GMP.

ALL_PLATFORMS := linux-x86_64 linux-aarch64 linux-musl-x86_64 windows-x86_64 macos-aarch64

linux-x86_64      := algt.so    x86_64-linux-gnu.2.17  x86_64-pc-linux-gnu
linux-aarch64     := algt.so    aarch64-linux-gnu.2.17 aarch64-unknown-linux-gnu
linux-musl-x86_64 := algt.so    x86_64-linux-musl      x86_64-pc-linux-musl
windows-x86_64    := algt.dll   x86_64-windows-gnu     x86_64-w64-mingw32
macos-aarch64     := algt.dylib aarch64-macos.11.0     aarch64-apple-darwin20

binary_of = $(1)/$(word 1,$($(1)))
zig_target_of = $(word 2,$($(1)))
gmp_host_of = $(word 3,$($(1)))

# Microsoft's layout of structures would align 128-bit fields to 16 bytes; ours are aligned to 8.
layout_flags_of = $(if $(filter windows-%,$(1)),-mno-ms-bitfields)
