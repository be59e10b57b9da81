/* Chooses the kernel that this CPU can run. */
#include "ettore_pfaffian.h"
#include "kernel.h"

#define EXPORT __attribute__((visibility("default")))

EXPORT int ettore_best_isa(void) {
#ifdef ETTORE_X86
  if (__builtin_cpu_supports("avx512f")) {
    return ETTORE_AVX512;
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    return ETTORE_AVX2;
  }
#endif
  return ETTORE_GENERIC;
}

static const struct kernel *kernel_for(int isa) {
  const int best = ettore_best_isa();
  switch (isa < best ? isa : best) {
#ifdef ETTORE_X86
  case ETTORE_AVX512:
    return &ettore_kernel_avx512;
  case ETTORE_AVX2:
    return &ettore_kernel_avx2;
#endif
  default:
    return &ettore_kernel_generic;
  }
}

EXPORT long long ettore_pfaffian_work(int n, int is_complex, int is_batch) {
  return ((long long)n * (n - 1) / 2 + 1) * (is_complex ? 2 : 1) * (is_batch ? LANES : 1);
}

EXPORT void ettore_pfaffian_batch(int isa, int n, int is_complex, int count, const double *packed,
                                  double *work, double *out) {
  kernel_for(isa)->batch(n, is_complex, count, packed, work, out);
}

EXPORT void ettore_pfaffian_log(int isa, int n, int is_complex, const double *packed, double *work,
                                double *out) {
  kernel_for(isa)->logarithm(n, is_complex, packed, work, out);
}
