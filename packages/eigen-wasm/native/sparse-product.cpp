// The product of a matrix that is mostly zeros and a dense one. Each lane holds a column of the dense one.
#include "lanes.h"
#include "threads.h"
#include "tile.h"

namespace {

// In multiplications of a product, about what one entry of the result costs.
constexpr double ENTRY_COST = 8;

// The nonzeros of a matrix, column by column.
struct Compressed {
  int *ends, *rows;
  double* values;

  // Appends column j from entry `count` on, and returns the new count.
  HOT int add_column(int n, int j, const double* column, int count) {
    for (int i = 0; i < n; i++) {
      if (column[i] == 0) continue;
      rows[count] = i;
      values[count++] = column[i];
    }
    return ends[j] = count;
  }
};

// Up to LANES columns of C, from those of B in a packed strip.
HOT void multiply_strip(int n, int columns, double alpha, const Compressed& A, const Lanes* B, double beta,
                        double* C) {
  const int *ends = A.ends, *rows = A.rows;
  const double* values = A.values;
  for (int i = 0, e = 0; i < n; i++) {
    Lanes sum = Lanes::zero();
    for (const int end = ends[i]; e < end; e++) sum.add(values[e], B[rows[e]]);
    double* out = C + i;
    UNROLL for (int lane = 0; lane < LANES; lane++, out += n) {
      if (lane == columns) break;
      const double term = alpha * sum.pairs[lane / 2][lane % 2];
      *out = beta == 0 ? term : term + beta * *out;
    }
  }
}

int threads_at(int n) { return threads_for(ENTRY_COST * n * n); }

}  // namespace

// The compressed matrix may pass its limit by one column.
EXPORT("sparseProductWorkspace") double sparse_product_workspace(int n, int limit) {
  return (LANES * threads_at(n) + 1.0) * n + 2.0 * (limit + n);
}

EXPORT("sparseProduct")
bool sparse_product(int n, double alpha, double* A, double* B, double beta, double* C, int limit,
                    double* memory) {
  Workspace work{memory};
  double* strips = work.doubles(LANES * threads_at(n) * n);
  Compressed compressed{work.integers(n), work.integers(limit + n), work.doubles(limit + n)};
  for (int j = 0, count = 0; j < n; j++) {
    count = compressed.add_column(n, j, A + j * n, count);
    if (count > limit) return false;
  }
  parallel_with_room(divide_up(n, LANES), threads_at(n), strips, LANES * n, [&](int index, double* strip) {
    const int j = index * LANES;
    pack_strip<LANES>(strip, n - j, n, column_major(B + j * n, n).transposed());
    multiply_strip(n, n - j, alpha, compressed, reinterpret_cast<Lanes*>(strip), beta, C + j * n);
  });
  return true;
}
