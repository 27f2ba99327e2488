/* What GMP's configure would find for wasm32, if it could run a program there. Limbs have 64 bits,
** as core/ requires, and temporaries go on the heap. */
#define VERSION "6.3.0"
#define NO_ASM 1
#define WANT_FFT 1
#define WANT_TMP_REENTRANT 1

#define SIZEOF_MP_LIMB_T 8
#define SIZEOF_UNSIGNED 4
#define SIZEOF_UNSIGNED_LONG 4
#define SIZEOF_UNSIGNED_SHORT 2
#define SIZEOF_VOID_P 4
#define HAVE_LIMB_LITTLE_ENDIAN 1
#define HAVE_DOUBLE_IEEE_LITTLE_ENDIAN 1

#define HAVE_ATTRIBUTE_CONST 1
#define HAVE_ATTRIBUTE_MALLOC 1
#define HAVE_ATTRIBUTE_MODE 1
#define HAVE_ATTRIBUTE_NORETURN 1
#define HAVE_INTPTR_T 1
#define HAVE_INTTYPES_H 1
#define HAVE_MEMSET 1
#define HAVE_STDINT_H 1
#define HAVE_UINT_LEAST32_T 1

/* WebAssembly has an instruction for each, where GMP's portable C would search a table. */
#define count_leading_zeros(count, x) ((count) = __builtin_clzll(x))
#define count_trailing_zeros(count, x) ((count) = __builtin_ctzll(x))
