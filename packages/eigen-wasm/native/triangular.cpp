// Triangular products and solves. A recursion leaves most of the work to `multiply`, and each leaf runs the
// register tile over packed strips of B.
#include "triangular.h"

#include "product.h"
#include "threads.h"
#include "tile.h"

namespace {

// A single row gains nothing from packing, so it recurses down to this order and plain loops.
constexpr int VECTOR_LEAF = 16;
constexpr int TINY_WORK = 64;

// From here on U is upper triangular.
HOT void apply_plainly(Action action, int m, int n, View U, View B) {
  for (int i = 0; i < m; i++) {
    for (int step = 0; step < n; step++) {
      const int j = action == Action::SOLVE ? step : n - 1 - step;
      double sum = 0;
      for (int l = 0; l < j; l++) sum += B(i, l) * U(l, j);
      B(i, j) = action == Action::SOLVE ? (B(i, j) - sum) / U(j, j) : B(i, j) * U(j, j) + sum;
    }
  }
}

// The strip of U's columns from j on has j + TILE_COLUMNS rows, and starts here.
constexpr int strip_start(int j) { return j * (j + TILE_COLUMNS) / 2; }

// Pads U with the identity to whole tiles. For a solve, the diagonal holds reciprocals.
HOT void pack_triangle(Action action, double* packed, int n, View U) {
  for (int j = 0; j < n; j += TILE_COLUMNS) {
    pack_strip<TILE_COLUMNS>(packed + strip_start(j), n - j, j, U.from(0, j).transposed());
    double* corner = packed + strip_start(j) + j * TILE_COLUMNS;
    for (int c = 0; c < TILE_COLUMNS; c++) {
      for (int r = 0; r <= c; r++) corner[r * TILE_COLUMNS + c] = j + c < n ? U(j + r, j + c) : r == c;
      if (action == Action::SOLVE) corner[c * (TILE_COLUMNS + 1)] = 1 / corner[c * (TILE_COLUMNS + 1)];
    }
  }
}

// Overwrites the tile at column j of a packed strip of B.
template <Action ACTION>
HOT void apply_to_tile(int j, double* strip, const double* u) {
  const Tile tile(j, strip, u);
  const double* corner = u + j * TILE_COLUMNS;
  double* b = strip + j * TILE_ROWS;
  UNROLL for (int i = 0; i < TILE_PAIRS; i++) {
    Pair x[TILE_COLUMNS];
    UNROLL for (int c = 0; c < TILE_COLUMNS; c++) {
      Pair& entry = pair_at(b + c * TILE_ROWS + 2 * i);
      const Pair diagonal = both(corner[c * (TILE_COLUMNS + 1)]);
      Pair sum = tile.sums[c][i];
      UNROLL for (int r = 0; r < c; r++) sum += x[r] * both(corner[r * TILE_COLUMNS + c]);
      x[c] = ACTION == Action::SOLVE ? (entry - sum) * diagonal : entry;
      entry = ACTION == Action::SOLVE ? x[c] : sum + x[c] * diagonal;
    }
  }
}

HOT void apply_to_strip(Action action, int rows, int n, const double* packed, View B) {
  alignas(64) double strip[TILE_ROWS * DEPTH];
  const int padded = round_up(n, TILE_COLUMNS);
  pack_strip<TILE_ROWS>(strip, rows, n, B);
  for (int at = n * TILE_ROWS; at < padded * TILE_ROWS; at += 2) pair_at(strip + at) = Pair{};
  if (action == Action::SOLVE) {
    for (int j = 0; j < n; j += TILE_COLUMNS) apply_to_tile<Action::SOLVE>(j, strip, packed + strip_start(j));
  } else {
    for (int j = padded; (j -= TILE_COLUMNS) >= 0;)
      apply_to_tile<Action::MULTIPLY>(j, strip, packed + strip_start(j));
  }
  unpack_strip<TILE_ROWS>(strip, rows, n, B);
}

HOT void apply_packed(Action action, int m, int n, View U, View B) {
  alignas(64) double packed[strip_start(DEPTH)];
  pack_triangle(action, packed, n, U);
  parallel_ranges(m, 2 * TILE_ROWS, 0.5 * m * n * n, [&](int start, int end) {
    for (int i = start; i < end; i += TILE_ROWS) apply_to_strip(action, end - i, n, packed, B.from(i, 0));
  });
}

void apply_leaf(Action action, int m, int n, Triangle T, View B) {
  View U = T.view;
  if (!T.upper) {
    // A lower triangle is an upper one with its rows and columns in reverse order.
    U = {&U(n - 1, n - 1), -U.down, -U.across};
    B = {&B(0, n - 1), B.down, -B.across};
  }
  if (m == 1 || double(m) * n * n <= TINY_WORK) apply_plainly(action, m, n, U, B);
  else apply_packed(action, m, n, U, B);
}

}  // namespace

void apply_right(Action action, int m, int n, Triangle T, View B) {
  if (n <= (m == 1 ? VECTOR_LEAF : DEPTH)) return apply_leaf(action, m, n, T, B);
  // In B T, the source columns of B add to the target columns through T's off-diagonal block.
  struct Range {
    int start, size;
  };
  const Range head{0, first_half(n)}, tail{head.size, n - head.size};
  const Range source = T.upper ? head : tail, target = T.upper ? tail : head;
  const bool solving = action == Action::SOLVE;
  const Range first = solving ? source : target, last = solving ? target : source;
  apply_right(action, m, first.size, T.from(first.start), B.from(0, first.start));
  multiply(m, target.size, source.size, solving ? -1 : 1, B.from(0, source.start),
           T.view.from(source.start, target.start), 1, B.from(0, target.start));
  apply_right(action, m, last.size, T.from(last.start), B.from(0, last.start));
}
