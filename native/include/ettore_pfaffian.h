/* Pfaffians of antisymmetric matrices, by pivoted Parlett-Reid elimination.
 *
 * A matrix of size n is packed as its n(n-1)/2 entries above the diagonal, row by row.
 * A complex number is two doubles, real part first. The caller owns all memory. */
#ifndef ETTORE_PFAFFIAN_H
#define ETTORE_PFAFFIAN_H

enum { ETTORE_GENERIC = 0, ETTORE_AVX2 = 1, ETTORE_AVX512 = 2 };

/* The widest instruction set that this CPU runs. A higher `isa` argument is lowered to it. */
int ettore_best_isa(void);

/* The number of doubles that `work` must hold for any call on matrices of size n. */
long long ettore_pfaffian_work(int n, int is_complex, int is_batch);

/* Writes the Pfaffians of `count` consecutive matrices to `out`. */
void ettore_pfaffian_batch(int isa, int n, int is_complex, int count, const double *packed,
                           double *work, double *out);

/* Writes {Re phase, Im phase, log |Pf|}, which cannot overflow; {0, 0, -inf} if singular. */
void ettore_pfaffian_log(int isa, int n, int is_complex, const double *packed, double *work,
                         double *out);

#endif
