/* All that differs between compilers and processors. The other headers are written once, on top of this one. */
#ifndef FORMALSIMPLEX_PROCESSOR_H
#define FORMALSIMPLEX_PROCESSOR_H

#ifdef __GNUC__ /* gcc and clang */
#define FS_INLINE static inline __attribute__((always_inline))
#define FS_APART __attribute__((noinline, unused))
#define FS_UNROLLED _Pragma("GCC unroll 8")
#define fs_prefetch(address) __builtin_prefetch(address)
#define fs_count_bits(word) __builtin_popcountll(word)
#define fs_lowest_bit(word) __builtin_ctzll(word)
#define fs_highest_bit(word) (63 - __builtin_clzll(word))
#define fs_take_ticket(counter) __atomic_fetch_add(counter, 1, __ATOMIC_RELAXED)
#define fs_signal(flag) __atomic_store_n(flag, 1, __ATOMIC_RELEASE)
#define fs_is_signalled(flag) __atomic_load_n(flag, __ATOMIC_ACQUIRE)
#else /* MSVC */
#include <intrin.h>
#define FS_INLINE static __forceinline
#define FS_APART __declspec(noinline)
#define FS_UNROLLED
#define fs_prefetch(address) ((void)(address))
FS_INLINE int fs_count_bits(unsigned long long word) { int n = 0; for (; word; word &= word - 1) n++; return n; }
FS_INLINE int fs_lowest_bit(unsigned long long word) { unsigned long at; _BitScanForward64(&at, word); return at; }
FS_INLINE int fs_highest_bit(unsigned long long word) { unsigned long at; _BitScanReverse64(&at, word); return at; }
#define fs_take_ticket(counter) _InterlockedExchangeAdd((volatile long *)(counter), 1)
#define fs_signal(flag) _InterlockedExchange((volatile long *)(flag), 1)
#define fs_is_signalled(flag) _InterlockedOr((volatile long *)(flag), 0)
#endif

/* Before a loop whose rounds are independent, or that only add up the named sums, in any order. Left to itself, clang
   takes four vectors a round, and then a short line gets none. */
#define FS_PRAGMA(words) _Pragma(#words)
#if defined(__clang__)
#define FS_IN_VECTORS FS_PRAGMA(clang loop vectorize(assume_safety) interleave_count(1))
#define FS_SUM_IN_VECTORS(...) FS_IN_VECTORS
#elif defined(__GNUC__)
#define FS_IN_VECTORS FS_PRAGMA(omp simd)
#define FS_SUM_IN_VECTORS(...) FS_PRAGMA(omp simd reduction(+ : __VA_ARGS__))
#else
#define FS_IN_VECTORS
#define FS_SUM_IN_VECTORS(...)
#endif

#ifdef _WIN32
__declspec(dllimport) int __stdcall SwitchToThread(void); /* <windows.h> would bring macros such as `near` and `IN`. */
#define fs_yield() SwitchToThread()
#else
#include <sched.h>
#define fs_yield() sched_yield()
#endif

/* A vector has `lanes` doubles: 8 with AVX-512, 4 with AVX2, and 2 with the SSE2 or NEON that every processor has.
   A lower FS_MAX_LANES lets a machine test and measure the narrower copies. */
#if defined(FS_WITHOUT_AVX512) && !defined(FS_MAX_LANES)
#define FS_MAX_LANES 4
#elif !defined(FS_MAX_LANES)
#define FS_MAX_LANES 8
#endif

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define FS_X86
#include <immintrin.h>
#ifdef __GNUC__
#define FS_FOR_AVX2 __attribute__((target("avx2,fma,popcnt"), unused))
#define FS_FOR_AVX512 __attribute__((target("avx512f,avx512vl,avx2,fma,popcnt"), unused))
#else /* MSVC takes any intrinsic in any function, and keeps to SSE2 in plain loops. */
#define FS_FOR_AVX2
#define FS_FOR_AVX512
#endif

#ifdef __GNUC__
FS_INLINE void fs_cpuid(int out[4], int leaf) {
    __asm__("cpuid" : "=a"(out[0]), "=b"(out[1]), "=c"(out[2]), "=d"(out[3]) : "a"(leaf), "c"(0));
}
FS_INLINE unsigned fs_saved_registers(void) {
    unsigned low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0)); /* Volatile: it may run only after the test for it. */
    return low;
}
#else
#define fs_cpuid(out, leaf) __cpuidex(out, leaf, 0)
#define fs_saved_registers() ((unsigned)_xgetbv(0))
#endif

/* Ask the processor itself, so that no C library or loader has to help. It must have the instructions, and the system
   must save their registers when it switches threads. */
static inline int fs_find_lanes(void) {
    const unsigned fma = 1u << 12, popcnt = 1u << 23, xgetbv = 1u << 27, avx = 1u << 28;
    const unsigned basics = fma | popcnt | xgetbv | avx, avx2 = 1u << 5, avx512_f_and_vl = 1u << 16 | 1u << 31;
    const unsigned ymm = 0x06, zmm = 0xe6;
    int leaves[4], features[4], extended[4];
    fs_cpuid(leaves, 0);
    fs_cpuid(features, 1);
    if (leaves[0] < 7 || (features[2] & basics) != basics) return 2;
    fs_cpuid(extended, 7);
    unsigned saved = fs_saved_registers();
    if (!(extended[1] & avx2) || (saved & ymm) != ymm) return 2;
    return (extended[1] & avx512_f_and_vl) == avx512_f_and_vl && (saved & zmm) == zmm ? 8 : 4;
}

FS_INLINE int fs_lanes(void) {
    static volatile int found; /* Threads that race for it all store the same number. */
    int lanes = found;
    if (!lanes) found = lanes = fs_find_lanes();
    return lanes < FS_MAX_LANES ? lanes : FS_MAX_LANES;
}

#define FS_CHOOSE(type, give, name, arguments, ...)                                                    \
    FS_FOR_AVX512 static type name##_avx512(__VA_ARGS__) { give name##_body(8, FS_LIST arguments); }   \
    FS_FOR_AVX2 static type name##_avx2(__VA_ARGS__) { give name##_body(4, FS_LIST arguments); }       \
    FS_APART static type name##_sse2(__VA_ARGS__) { give name##_body(2, FS_LIST arguments); }          \
    static inline type name(__VA_ARGS__) {                                                             \
        int lanes = fs_lanes();                                                                        \
        give lanes == 8 ? name##_avx512 arguments : lanes == 4 ? name##_avx2 arguments : name##_sse2 arguments; \
    }
#else
#define FS_CHOOSE(type, give, name, arguments, ...) \
    FS_APART static type name(__VA_ARGS__) { give name##_body(2, FS_LIST arguments); }
#endif

/* Open the definition of a kernel. Its body, which may read the constant `lanes`, is compiled once for each width of
   vector, and `name` calls the widest copy that the processor can run. `give` is `return`, or empty if `type` is void.
   `arguments` names the parameters, which follow it. */
#define FS_KERNEL(type, give, name, arguments, ...)             \
    FS_INLINE type name##_body(const int lanes, __VA_ARGS__);   \
    FS_CHOOSE(type, give, name, arguments, __VA_ARGS__)         \
    FS_INLINE type name##_body(const int lanes, __VA_ARGS__)
#define FS_LIST(...) __VA_ARGS__
#endif
