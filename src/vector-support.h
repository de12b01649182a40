/* Whether code for wide x86-64 vectors may be compiled here, and whether this
 * processor can run it. Put such code under `#if VECTOR_AVX2`, mark each of its
 * functions TARGET_AVX2, and call it only if has_avx2(); likewise for AVX-512.
 * No compiler flag is needed, so one binary serves every processor. */
#ifndef AFTERSHOCK_VECTOR_SUPPORT_H
#define AFTERSHOCK_VECTOR_SUPPORT_H

#if defined(__x86_64__) && defined(__GNUC__)
#define VECTOR_AVX2 1
#else
#define VECTOR_AVX2 0
#endif

#if VECTOR_AVX2 && defined(_WIN32) && !defined(__clang__)
/* GCC aligns the stack of Windows to 16 bytes only, yet saves wider vectors on
 * it with moves that fault unless they are aligned. These assembler macros turn
 * each such move into its unaligned twin, which is as quick. */
#define UNALIGNED_MOVE(aligned, twin)                                          \
  __asm__(".macro " aligned " operands:vararg\n" twin " \\operands\n.endm");
UNALIGNED_MOVE("vmovapd", "vmovupd")
UNALIGNED_MOVE("vmovaps", "vmovups")
UNALIGNED_MOVE("vmovdqa", "vmovdqu")
UNALIGNED_MOVE("vmovdqa32", "vmovdqu32")
UNALIGNED_MOVE("vmovdqa64", "vmovdqu64")
/* Older versions can't describe the registers of AVX-512 to Windows. */
#define VECTOR_AVX512 (__GNUC__ >= 10)
#elif defined(__APPLE__)
/* macOS enables those registers only on first use, which defeats the test. */
#define VECTOR_AVX512 0
#else
#define VECTOR_AVX512 VECTOR_AVX2
#endif

#define TARGET_AVX2 __attribute__((target("avx2,fma")))
#define TARGET_AVX512 __attribute__((target("avx2,fma,avx512f,avx512dq")))

static inline int has_avx2(void) {
#if VECTOR_AVX2
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return 0;
#endif
}

static inline int has_avx512(void) {
#if VECTOR_AVX512
  return has_avx2() && __builtin_cpu_supports("avx512f") &&
         __builtin_cpu_supports("avx512dq");
#else
  return 0;
#endif
}

#endif
