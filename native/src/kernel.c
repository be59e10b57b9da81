/* The elimination, compiled once for each instruction set under the name KERNEL.
 *
 * `lanes` matrices are interleaved entry by entry, and imaginary parts lie `imag` doubles after
 * the real ones. `lanes` and `is_complex` are constants at every call, so that the compiler
 * vectorises across matrices for a batch, and along rows for one large matrix. */
#include "kernel.h"

#include <math.h>
#include <stddef.h>

#define INLINE static inline __attribute__((always_inline))
#define INDEPENDENT _Pragma("omp simd")

/* Threshold pivoting: a swap is scalar work, so a pivot this close to the largest is kept. */
static const double PIVOT_THRESHOLD = 0.1;

typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));

struct matrices {
  double *a;
  ptrdiff_t n, lanes, imag;
  int is_complex;
};

/* Entry (i, j), i < j, of the first lane. */
INLINE double *entry(struct matrices m, ptrdiff_t i, ptrdiff_t j) {
  return m.a + (i * (2 * m.n - i - 3) / 2 + j - 1) * m.lanes;
}

INLINE double magnitude(struct matrices m, const double *x) {
  return m.is_complex ? fabs(x[0]) + fabs(x[m.imag]) : fabs(x[0]);
}

INLINE void exchange(struct matrices m, double *x, double *y, double sign) {
  for (ptrdiff_t part = 0; part <= m.is_complex; part++) {
    const double kept = x[part * m.imag];
    x[part * m.imag] = sign * y[part * m.imag];
    y[part * m.imag] = sign * kept;
  }
}

/* Swaps rows and columns k + 1 and p of one lane, which flips its Pfaffian's sign. */
INLINE void swap(struct matrices m, ptrdiff_t lane, ptrdiff_t k, ptrdiff_t p) {
  double *const row = entry(m, k + 1, 0) + lane;
  double *const other = entry(m, p, 0) + lane;
  exchange(m, entry(m, k, k + 1) + lane, entry(m, k, p) + lane, 1);
  double *column = entry(m, k + 2, p) + lane;
  for (ptrdiff_t j = k + 2; j < p; j++) {
    exchange(m, row + j * m.lanes, column, -1);
    column += (m.n - j - 2) * m.lanes;
  }
  exchange(m, row + p * m.lanes, row + p * m.lanes, -1);
  for (ptrdiff_t j = p + 1; j < m.n; j++) {
    exchange(m, row + j * m.lanes, other + j * m.lanes, 1);
  }
}

/* Brings a large entry of row k to (k, k + 1) in every lane, and flips `sign` for each swap. */
INLINE void choose_pivots(struct matrices m, ptrdiff_t k, double *sign) {
  double largest[LANES] = {0};
  double column[LANES] = {0};
  for (ptrdiff_t j = k + 2; j < m.n; j++) {
    const double *const x = entry(m, k, j);
    const double here = (double)j;
    INDEPENDENT
    for (ptrdiff_t l = 0; l < m.lanes; l++) {
      const double size = magnitude(m, x + l);
      column[l] += size > largest[l] ? here - column[l] : 0;
      largest[l] = size > largest[l] ? size : largest[l];
    }
  }
  unsigned poor = 0;
  for (ptrdiff_t l = 0; l < m.lanes; l++) {
    poor |= (unsigned)(magnitude(m, entry(m, k, k + 1) + l) < PIVOT_THRESHOLD * largest[l]) << l;
  }
  for (; poor != 0; poor &= poor - 1) {
    const int l = __builtin_ctz(poor);
    swap(m, l, k, (ptrdiff_t)column[l]);
    sign[l] = -sign[l];
  }
}

/* Divides row k by its pivot. A zero pivot has a zero row, which stays as it is. */
INLINE void scale_row(struct matrices m, ptrdiff_t k) {
  const double *const pivot = entry(m, k, k + 1);
  double re[LANES];
  double im[LANES];
  INDEPENDENT
  for (ptrdiff_t l = 0; l < m.lanes; l++) {
    const double empty = magnitude(m, pivot + l) == 0 ? 1 : 0;
    if (m.is_complex) {
      const double scale = 1 / (magnitude(m, pivot + l) + empty);
      const double x = pivot[l] * scale;
      const double y = pivot[l + m.imag] * scale;
      const double inverse = scale / (x * x + y * y + empty);
      re[l] = x * inverse;
      im[l] = -y * inverse;
    } else {
      re[l] = 1 / (pivot[l] + empty);
      im[l] = 0;
    }
  }
  for (ptrdiff_t j = k + 2; j < m.n; j++) {
    double *const x = entry(m, k, j);
    INDEPENDENT
    for (ptrdiff_t l = 0; l < m.lanes; l++) {
      const double real = x[l];
      if (m.is_complex) {
        x[l] = real * re[l] - x[l + m.imag] * im[l];
        x[l + m.imag] = real * im[l] + x[l + m.imag] * re[l];
      } else {
        x[l] = real * re[l];
      }
    }
  }
}

/* Row i's factors in the Schur complement. */
struct factors {
  double ur[LANES], ui[LANES], vr[LANES], vi[LANES];
};

INLINE void read_factors(struct matrices m, ptrdiff_t k, ptrdiff_t i, struct factors *f) {
  const ptrdiff_t im = m.is_complex ? m.imag : 0;
  INDEPENDENT
  for (ptrdiff_t l = 0; l < m.lanes; l++) {
    f->ur[l] = entry(m, k, i)[l];
    f->ui[l] = entry(m, k, i)[l + im];
    f->vr[l] = entry(m, k + 1, i)[l];
    f->vi[l] = entry(m, k + 1, i)[l + im];
  }
}

struct column {
  double ur, ui, vr, vi;
};

INLINE struct column read_column(struct matrices m, const double *u, const double *v) {
  const ptrdiff_t im = m.is_complex ? m.imag : 0;
  return (struct column){u[0], u[im], v[0], v[im]};
}

INLINE void add_wedge(struct matrices m, double *x, const struct factors *f, ptrdiff_t l,
                      struct column c) {
  double real = x[0] + f->vr[l] * c.ur - f->ur[l] * c.vr;
  if (m.is_complex) {
    real += f->ui[l] * c.vi - f->vi[l] * c.ui;
    x[m.imag] += f->vr[l] * c.ui + f->vi[l] * c.ur - f->ur[l] * c.vi - f->ui[l] * c.vr;
  }
  x[0] = real;
}

/* The Schur complement a_ij += v_i u_j - u_i v_j, with u the scaled row k and v row k + 1.
 * Two rows go together, which halves the reads of u and v. */
INLINE void update(struct matrices m, ptrdiff_t k) {
  const double *const u = entry(m, k, 0);
  const double *const v = entry(m, k + 1, 0);
  for (ptrdiff_t i = k + 2; i < m.n - 1; i += 2) {
    double *const upper = entry(m, i, 0);
    double *const lower = entry(m, i + 1, 0);
    struct factors first;
    struct factors second;
    read_factors(m, k, i, &first);
    read_factors(m, k, i + 1, &second);
    INDEPENDENT
    for (ptrdiff_t l = 0; l < m.lanes; l++) {
      const ptrdiff_t e = (i + 1) * m.lanes + l;
      add_wedge(m, upper + e, &first, l, read_column(m, u + e, v + e));
    }
    for (ptrdiff_t j = (i + 2) * m.lanes; j < m.n * m.lanes; j += m.lanes) {
      INDEPENDENT
      for (ptrdiff_t l = 0; l < m.lanes; l++) {
        const struct column c = read_column(m, u + j + l, v + j + l);
        add_wedge(m, upper + j + l, &first, l, c);
        add_wedge(m, lower + j + l, &second, l, c);
      }
    }
  }
}

/* Afterwards Pf = sign * the product of the entries (k, k + 1) over even k. */
INLINE void eliminate(struct matrices m, double *sign) {
  for (ptrdiff_t l = 0; l < m.lanes; l++) {
    sign[l] = m.n % 2 == 0;
  }
  for (ptrdiff_t k = 0; k + 2 < m.n; k += 2) {
    choose_pivots(m, k, sign);
    scale_row(m, k);
    update(m, k);
  }
}

/* Interleaves `used` packed matrices into `work`; spare lanes repeat the last one. */
INLINE struct matrices load(ptrdiff_t n, ptrdiff_t lanes, int is_complex, ptrdiff_t used,
                            const double *packed, double *work) {
  const ptrdiff_t entries = n * (n - 1) / 2;
  const ptrdiff_t parts = 1 + is_complex;
  const struct matrices m = {work + lanes, n, lanes, entries * lanes, is_complex};
  const double *source[LANES];
  for (ptrdiff_t l = 0; l < lanes; l++) {
    source[l] = packed + (l < used ? l : used - 1) * entries * parts;
  }
  ptrdiff_t e = 0;
  for (; lanes == LANES && !is_complex && e + 2 <= entries; e += 2) {
    /* Two entries of two matrices at a time are one 2 x 2 transpose. */
    for (ptrdiff_t l = 0; l < LANES; l += 2) {
      const pair x = *(const pair *)(source[l] + e);
      const pair y = *(const pair *)(source[l + 1] + e);
      *(pair *)(m.a + e * LANES + l) = (pair){x[0], y[0]};
      *(pair *)(m.a + (e + 1) * LANES + l) = (pair){x[1], y[1]};
    }
  }
  for (; e < entries; e++) {
    for (ptrdiff_t part = 0; part < parts; part++) {
      for (ptrdiff_t l = 0; l < lanes; l++) {
        m.a[e * lanes + l + part * m.imag] = source[l][e * parts + part];
      }
    }
  }
  return m;
}

INLINE void batch_of(ptrdiff_t n, int is_complex, ptrdiff_t count, const double *packed,
                     double *work, double *out) {
  const ptrdiff_t parts = 1 + is_complex;
  for (ptrdiff_t first = 0; first < count; first += LANES) {
    const ptrdiff_t used = count - first < LANES ? count - first : LANES;
    const struct matrices m =
        load(n, LANES, is_complex, used, packed + first * (n * (n - 1) / 2) * parts, work);
    double re[LANES];
    double im[LANES] = {0};
    eliminate(m, re);
    for (ptrdiff_t k = 0; k + 1 < n; k += 2) {
      const double *const pivot = entry(m, k, k + 1);
      INDEPENDENT
      for (ptrdiff_t l = 0; l < LANES; l++) {
        const double real = re[l];
        re[l] = real * pivot[l];
        if (is_complex) {
          re[l] -= im[l] * pivot[l + m.imag];
          im[l] = real * pivot[l + m.imag] + im[l] * pivot[l];
        }
      }
    }
    for (ptrdiff_t l = 0; l < used; l++) {
      out[(first + l) * parts] = re[l];
      if (is_complex) {
        out[(first + l) * parts + 1] = im[l];
      }
    }
  }
}

/* These two stand in for hypot and log, whose current symbols would need glibc 2.35 and 2.29. */
INLINE double modulus(double x, double y) {
  const double scale = fabs(x) + fabs(y);
  return scale == 0 ? 0 : scale * sqrt((x / scale) * (x / scale) + (y / scale) * (y / scale));
}

INLINE double natural_log(double x) {
  int exponent = 0;
  const double mantissa = frexp(x, &exponent);
  return log1p(mantissa - 1) + exponent * 0.693147180559945309417;
}

INLINE void logarithm_of(ptrdiff_t n, int is_complex, const double *packed, double *work,
                         double *out) {
  const struct matrices m = load(n, 1, is_complex, 1, packed, work);
  double re = 0;
  double im = 0;
  eliminate(m, &re);
  double total = n % 2 == 0 ? 0 : -HUGE_VAL;
  for (ptrdiff_t k = 0; k + 1 < n; k += 2) {
    const double x = *entry(m, k, k + 1);
    const double y = is_complex ? entry(m, k, k + 1)[m.imag] : 0;
    const double size = modulus(x, y);
    const double divisor = size == 0 ? 1 : size;
    const double real = re;
    re = (real * x - im * y) / divisor;
    im = (real * y + im * x) / divisor;
    total += natural_log(size);
  }
  out[0] = re;
  out[1] = im;
  out[2] = total;
}

static void batch(int n, int is_complex, int count, const double *packed, double *work,
                  double *out) {
  if (is_complex) {
    batch_of(n, 1, count, packed, work, out);
  } else {
    batch_of(n, 0, count, packed, work, out);
  }
}

static void logarithm(int n, int is_complex, const double *packed, double *work, double *out) {
  if (is_complex) {
    logarithm_of(n, 1, packed, work, out);
  } else {
    logarithm_of(n, 0, packed, work, out);
  }
}

const struct kernel KERNEL = {batch, logarithm};
