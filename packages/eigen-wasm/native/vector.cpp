#include "vector.h"

#include "threads.h"

namespace {

// Columns that share one pass over the vector.
constexpr int GROUP = 4;
// From this order on, a symmetric product is cut into parts for threads.
constexpr int PARTED_ORDER = 400;

template <int WIDTH>
HOT void add_column_group(int m, double alpha, const double* A, int stride, const double* x, int step,
                          double* y) {
  Pair factors[WIDTH];
  UNROLL for (int j = 0; j < WIDTH; j++) factors[j] = both(alpha * x[j * step]);
  for (; m >= 2; m -= 2, A += 2, y += 2) {
    Pair sum = pair_at(y);
    UNROLL for (int j = 0; j < WIDTH; j++) sum += factors[j] * pair_at(A + j * stride);
    pair_at(y) = sum;
  }
  if (m == 0) return;
  double sum = *y;
  UNROLL for (int j = 0; j < WIDTH; j++) sum += factors[j][0] * A[j * stride];
  *y = sum;
}

template <int WIDTH>
HOT void add_dot_group(int m, double alpha, const double* A, int stride, const double* x, double* y,
                       int step) {
  Pair sums[WIDTH] = {};
  for (; m >= 2; m -= 2, A += 2, x += 2) {
    UNROLL for (int j = 0; j < WIDTH; j++) sums[j] += pair_at(x) * pair_at(A + j * stride);
  }
  UNROLL for (int j = 0; j < WIDTH; j++) {
    y[j * step] += alpha * (total(sums[j]) + (m ? *x * A[j * stride] : 0));
  }
}

// Both of the above in one reading of GROUP columns, whose diagonal entry is A[0]. m is even.
HOT void add_symmetric_group(int m, const double* A, int stride, const double* x, double* y) {
  Pair factors[GROUP], sums[GROUP] = {};
  UNROLL for (int j = 0; j < GROUP; j++) factors[j] = both(x[j]);
  for (int i = GROUP; i < m; i += 2) {
    const Pair xi = pair_at(x + i);
    Pair sum = pair_at(y + i);
    UNROLL for (int j = 0; j < GROUP; j++) {
      const Pair a = pair_at(A + i + j * stride);
      sum += factors[j] * a;
      sums[j] += xi * a;
    }
    pair_at(y + i) = sum;
  }
  UNROLL for (int j = 0; j < GROUP; j++) {
    double sum = total(sums[j]);
    UNROLL for (int i = 0; i < GROUP; i++) sum += A[max(i, j) + min(i, j) * stride] * x[i];
    y[j] += sum;
  }
}

}  // namespace

void add_columns(int m, int k, double alpha, const double* A, int stride, const double* x, int step,
                 double* y) {
  int j = 0;
  for (; j + GROUP <= k; j += GROUP)
    add_column_group<GROUP>(m, alpha, A + j * stride, stride, x + j * step, step, y);
  for (; j < k; j++) add_column_group<1>(m, alpha, A + j * stride, stride, x + j * step, step, y);
}

void add_dots(int m, int k, double alpha, const double* A, int stride, const double* x, double* y, int step) {
  int j = 0;
  for (; j + GROUP <= k; j += GROUP)
    add_dot_group<GROUP>(m, alpha, A + j * stride, stride, x, y + j * step, step);
  for (; j < k; j++) add_dot_group<1>(m, alpha, A + j * stride, stride, x, y + j * step, step);
}

void symmetric_times(int n, const double* A, int stride, const double* x, double* y, Workspace work) {
  scale(n, 0, y);
  int j = 0;
  for (; (n - j) % GROUP; j++) {
    const double* column = A + j + j * stride;
    add_dot_group<1>(n - j, 1, column, 0, x + j, y + j, 0);
    add_column_group<1>(n - j - 1, 1, column + 1, 0, x + j, 0, y + j + 1);
  }
  const auto add_groups = [=](int start, int end, double* sums) {
    for (int c = start; c < end; c += GROUP)
      add_symmetric_group(n - c, A + c + c * stride, stride, x + c, sums + c);
  };
  if (n < PARTED_ORDER) return add_groups(j, n, y);
  // The parts have equal areas. They are the same on any number of threads, and so is the rounding.
  const auto start = [=](int part) {
    return n - int((n - j) * std::sqrt(1 - double(part) / SYMMETRIC_PARTS)) / GROUP * GROUP;
  };
  double* sums = work.doubles(SYMMETRIC_PARTS * n);
  parallel_for(SYMMETRIC_PARTS, double(n) * n, [&](int part) {
    scale(n, 0, sums + part * n);
    add_groups(start(part), start(part + 1), sums + part * n);
  });
  const double one = 1;
  add_columns(n, SYMMETRIC_PARTS, 1, sums, n, &one, 0, y);
}

HOT void scale(int n, double factor, double* x) {
  if (factor == 1) return;
  for (; n >= 2; n -= 2, x += 2) pair_at(x) = factor == 0 ? Pair{} : pair_at(x) * both(factor);
  if (n) *x = factor == 0 ? 0 : *x * factor;
}
