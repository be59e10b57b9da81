/* The few LAPACK and OpenBLAS entry points that Ettore calls; input for jextract only.
 * The trailing arguments of zheev are Fortran's hidden string lengths. */
#ifndef ETTORE_LAPACK_H
#define ETTORE_LAPACK_H

void zheev_(const char *jobz, const char *uplo, const int *n, double *a, const int *lda, double *w,
            double *work, const int *lwork, double *rwork, int *info, long long jobz_length,
            long long uplo_length);
void zheevd_(const char *jobz, const char *uplo, const int *n, double *a, const int *lda, double *w,
             double *work, const int *lwork, double *rwork, const int *lrwork, int *iwork,
             const int *liwork, int *info, long long jobz_length, long long uplo_length);
void dgetrf_(const int *m, const int *n, double *a, const int *lda, int *ipiv, int *info);
void openblas_set_num_threads(int threads);
int blas_thread_shutdown_(void);

#endif
