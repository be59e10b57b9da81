/* One instruction set's build of kernel.c. */
#ifndef ETTORE_KERNEL_H
#define ETTORE_KERNEL_H

/* Matrices eliminated side by side: one AVX-512 register, or two AVX2 registers. */
enum { LANES = 8 };

struct kernel {
  void (*batch)(int n, int is_complex, int count, const double *packed, double *work, double *out);
  void (*logarithm)(int n, int is_complex, const double *packed, double *work, double *out);
};

extern const struct kernel ettore_kernel_generic, ettore_kernel_avx2, ettore_kernel_avx512;

#endif
