/* Every kernel that this CPU runs, against the expansion along the first row. */
#include "ettore_pfaffian.h"

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_SIZE = 10, COUNT = 19 };

static int passed, failed;

static double uniform(void) {
  static unsigned long long state = 1;
  state = state * 6364136223846793005ULL + 1442695040888963407ULL;
  return (double)(state >> 11) * 0x1p-52 - 1;
}

/* Exactly `count` doubles, so that the address sanitizer sees any overrun. */
static double *doubles(long long count) {
  double *const memory = malloc(count > 0 ? (size_t)count * sizeof(double) : 1);
  if (memory == NULL) {
    abort();
  }
  return memory;
}

static double complex expand(double complex a[MAX_SIZE][MAX_SIZE], unsigned rows) {
  if (rows == 0) {
    return 1;
  }
  const int first = __builtin_ctz(rows);
  double complex sum = 0;
  double sign = 1;
  for (int j = first + 1; j < MAX_SIZE; j++) {
    if (rows >> j & 1U) {
      sum += sign * a[first][j] * expand(a, rows & ~(1U << first) & ~(1U << j));
      sign = -sign;
    }
  }
  return sum;
}

static void expect(double complex actual, double complex expected, int isa, int n) {
  if (cabs(actual - expected) <= 1e-11) {
    passed++;
  } else {
    failed++;
    printf("isa %d, size %d: off by %g\n", isa, n, cabs(actual - expected));
  }
}

static void check(int isa, int n, int is_complex, double zeros) {
  const int parts = 1 + is_complex;
  const int length = n * (n - 1) / 2 * parts;
  double *const packed = doubles(COUNT * length);
  double *const batch_work = doubles(ettore_pfaffian_work(n, is_complex, 1));
  double *const log_work = doubles(ettore_pfaffian_work(n, is_complex, 0));
  double *const out = doubles(COUNT * parts);
  double complex expected[COUNT];
  double *next = packed;
  for (int matrix = 0; matrix < COUNT; matrix++) {
    double complex a[MAX_SIZE][MAX_SIZE];
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j < n; j++, next += parts) {
        const double keep = fabs(uniform()) < zeros ? 0 : 1;
        for (int part = 0; part < parts; part++) {
          next[part] = keep * uniform();
        }
        a[i][j] = next[0] + (is_complex ? next[1] : 0) * (double complex)I;
      }
    }
    expected[matrix] = expand(a, (1U << n) - 1);
  }
  ettore_pfaffian_batch(isa, n, is_complex, COUNT, packed, batch_work, out);
  for (int matrix = 0; matrix < COUNT; matrix++) {
    const double *const value = out + matrix * parts;
    expect(value[0] + (is_complex ? value[1] : 0) * (double complex)I, expected[matrix], isa, n);
    double polar[3];
    ettore_pfaffian_log(isa, n, is_complex, packed + matrix * length, log_work, polar);
    expect((polar[0] + polar[1] * (double complex)I) * exp(polar[2]), expected[matrix], isa, n);
  }
  free(packed);
  free(batch_work);
  free(log_work);
  free(out);
}

int main(void) {
  for (int isa = 0; isa <= ettore_best_isa(); isa++) {
    for (int n = 0; n <= MAX_SIZE; n++) {
      for (int is_complex = 0; is_complex <= 1; is_complex++) {
        check(isa, n, is_complex, 0);
        check(isa, n, is_complex, 0.6);
      }
    }
  }
  printf("pfaffian: %d passed, %d failed\n", passed, failed);
  return failed != 0;
}
