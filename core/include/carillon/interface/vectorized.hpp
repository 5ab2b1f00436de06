// Marks a hot function to be compiled for several instruction sets, one of which is chosen when
// the program loads. Builds stay portable and still use the widest vectors of the machine.
#pragma once

#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) && \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#if __GNUC__ >= 12
#define CARILLON_VECTORIZED \
  __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), flatten))
#else
// GCC 11 cannot choose by level. FMA brings AVX with it, which is all that doubles need.
#define CARILLON_VECTORIZED __attribute__((target_clones("fma", "default"), flatten))
#endif
#else
#define CARILLON_VECTORIZED
#endif

// Promises that no iteration of the next loop reads what another writes.
#if defined(__clang__)
#define CARILLON_INDEPENDENT_ITERATIONS _Pragma("clang loop vectorize(assume_safety)")
#else
#define CARILLON_INDEPENDENT_ITERATIONS _Pragma("GCC ivdep") _Pragma("GCC unroll 1")
#endif
