// Matrix products in Goto's way: pack blocks that fit the caches, then sweep a register tile over them.
#include "product.h"

#include "threads.h"
#include "tile.h"
#include "vector.h"

namespace {

// A packed block of A stays in the second cache. Both blocks lie on the thread's stack.
constexpr int BLOCK_ROWS = 144, BLOCK_COLUMNS = 768;
// Up to this many multiplications, packing costs more than the product.
constexpr int TINY_WORK = 64;
// Threads take squares of C no smaller than this, since each square packs its own operands.
constexpr int LEAST_SHARE = 48;

struct Product {
  int m, n, k;
  double alpha;
  View A, B;
  double beta;
  View C;
  // Entry (i, j) is wanted when j - i is at most this.
  int band;

  Product part(int i, int j, int rows, int columns) const {
    rows = min(rows, m - i);
    columns = min(columns, n - j);
    return {rows, columns, k, alpha, A.from(i, 0), B.from(0, j), beta, C.from(i, j), band + i - j};
  }
  int first_row(int j) const { return max(0, j - band); }
};

HOT void update_tile(int k, const double* a, const double* b, double alpha, double beta, double* C,
                     int stride) {
  const Tile tile(k, a, b);
  UNROLL for (int j = 0; j < TILE_COLUMNS; j++, C += stride) {
    UNROLL for (int i = 0; i < TILE_PAIRS; i++) {
      const Pair sum = both(alpha) * tile.sums[j][i];
      pair_at(C + 2 * i) = beta == 0 ? sum : sum + both(beta) * pair_at(C + 2 * i);
    }
  }
}

// One strip of columns of C, from a packed block of A and a packed strip of B.
HOT void update_strip(const Product& p, const double* a, const double* b) {
  const int stride = p.C.across;
  for (int i = p.first_row(0) / TILE_ROWS * TILE_ROWS; i < p.m; i += TILE_ROWS) {
    double* C = p.C.data + i;
    if (i + TILE_ROWS <= p.m && p.n == TILE_COLUMNS && i >= p.first_row(TILE_COLUMNS - 1)) {
      update_tile(p.k, a + i * p.k, b, p.alpha, p.beta, C, stride);
      continue;
    }
    double edge[TILE_COLUMNS][TILE_ROWS];
    update_tile(p.k, a + i * p.k, b, p.alpha, 0, edge[0], TILE_ROWS);
    for (int j = 0; j < p.n; j++, C += stride) {
      for (int r = max(0, p.first_row(j) - i); r < min(TILE_ROWS, p.m - i); r++) {
        C[r] = p.beta == 0 ? edge[j][r] : edge[j][r] + p.beta * C[r];
      }
    }
  }
}

// For at most BLOCK_COLUMNS columns and DEPTH terms.
HOT void multiply_block(const Product& p) {
  alignas(64) double a[BLOCK_ROWS * DEPTH], b[DEPTH * BLOCK_COLUMNS];
  int packed = 0;
  for (int i = p.first_row(0); i < p.m; i += BLOCK_ROWS) {
    const Product rows = p.part(i, 0, BLOCK_ROWS, p.n);
    for (int r = 0; r < rows.m; r += TILE_ROWS)
      pack_strip<TILE_ROWS>(a + r * p.k, rows.m - r, p.k, rows.A.from(r, 0));
    for (int j = 0; j < p.n && rows.first_row(j) < rows.m; j += TILE_COLUMNS) {
      if (j == packed) {
        pack_strip<TILE_COLUMNS>(b + j * p.k, p.n - j, p.k, p.B.from(0, j).transposed());
        packed += TILE_COLUMNS;
      }
      update_strip(rows.part(0, j, rows.m, TILE_COLUMNS), a, b + j * p.k);
    }
  }
}

void multiply_packed(const Product& p) {
  const int depth = divide_up(p.k, divide_up(p.k, DEPTH));
  for (int j = 0; j < p.n; j += BLOCK_COLUMNS) {
    for (int done = 0; done < p.k; done += depth) {
      Product block = p.part(0, j, p.m, BLOCK_COLUMNS);
      block.k = min(depth, p.k - done);
      block.A = block.A.from(0, done);
      block.B = block.B.from(done, 0);
      if (done > 0) block.beta = 1;
      multiply_block(block);
    }
  }
}

void multiply_shared(const Product& p, double work, int threads) {
  const int shares = (p.band < p.n ? 12 : 4) * threads;
  const int side = max(LEAST_SHARE, int(std::sqrt(double(p.m) * p.n / shares)));
  const int down = divide_up(p.m, side), across = divide_up(p.n, side);
  const int rows = round_up(divide_up(p.m, down), TILE_ROWS),
            columns = round_up(divide_up(p.n, across), TILE_COLUMNS);
  parallel_for(down * across, work, [&](int index) {
    const int i = index % down * rows, j = index / down * columns;
    if (i < p.m && j < p.n) multiply_packed(p.part(i, j, rows, columns));
  });
}

HOT void multiply_tiny(const Product& p) {
  for (int j = 0; j < p.n; j++) {
    for (int i = p.first_row(j); i < p.m; i++) {
      double sum = 0;
      for (int l = 0; l < p.k; l++) sum += p.A(i, l) * p.B(l, j);
      p.C(i, j) = p.beta == 0 ? p.alpha * sum : p.alpha * sum + p.beta * p.C(i, j);
    }
  }
}

// For one column of C. Returns false when the operands do not lie as the vector kernels need them.
bool multiply_vector(const Product& p) {
  const bool by_dots = p.A.across == 1 && p.B.down == 1;
  if (!by_dots && (p.A.down != 1 || p.C.down != 1)) return false;
  parallel_ranges(p.m, 256, double(p.m) * p.k, [&](int start, int end) {
    const int rows = end - start;
    double *A = &p.A(start, 0), *y = &p.C(start, 0);
    if (p.C.down == 1) scale(rows, p.beta, y);
    else
      for (int i = 0; i < rows; i++) scale(1, p.beta, y + i * p.C.down);
    if (by_dots) add_dots(p.k, rows, p.alpha, A, p.A.down, p.B.data, y, p.C.down);
    else add_columns(rows, p.k, p.alpha, A, p.A.across, p.B.data, p.B.down, y);
  });
  return true;
}

}  // namespace

void multiply(int m, int n, int k, double alpha, View A, View B, double beta, View C, Part part) {
  const Product p{m, n, k, alpha, A, B, beta, C, part == Part::LOWER ? 0 : n};
  const double work = double(m) * n * k;
  if (work <= TINY_WORK) return multiply_tiny(p);
  const Product turned{n, m, k, alpha, B.transposed(), A.transposed(), beta, C.transposed(), m};
  if ((n == 1 && multiply_vector(p)) || (m == 1 && multiply_vector(turned))) return;
  const Product& upright = C.down == 1 ? p : turned;
  const int threads = threads_for(work / 4);
  if (threads > 1) multiply_shared(upright, work, threads);
  else multiply_packed(upright);
}
