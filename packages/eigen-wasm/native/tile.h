// The register tile under every product, and the packed layout that feeds it.
#pragma once

#include "view.h"

// Eight sums and their operands fit in the vector registers that engines have on x64.
constexpr int TILE_ROWS = 4, TILE_COLUMNS = 4, TILE_PAIRS = TILE_ROWS / 2;
// The longest sum in one pass: a strip of each operand then stays in the first cache.
constexpr int DEPTH = 256;

struct Tile {
  static constexpr int UNROLLED = 4;
  Pair sums[TILE_COLUMNS][TILE_PAIRS];

  // The product of two packed strips of length k.
  __attribute__((always_inline)) Tile(int k, const double* a, const double* b) {
    UNROLL for (int j = 0; j < TILE_COLUMNS; j++) {
      UNROLL for (int i = 0; i < TILE_PAIRS; i++) sums[j][i] = Pair{};
    }
    // The test before each term keeps the engine from hoisting all the loads, and spilling the sums for them.
    for (;; k -= UNROLLED, a += UNROLLED * TILE_ROWS, b += UNROLLED * TILE_COLUMNS) {
      UNROLL for (int p = 0; p < UNROLLED; p++) {
        if (k <= p) return;
        add(a + p * TILE_ROWS, b + p * TILE_COLUMNS);
      }
    }
  }

  __attribute__((always_inline)) void add(const double* a, const double* b) {
    UNROLL for (int j = 0; j < TILE_COLUMNS; j++) {
      UNROLL for (int i = 0; i < TILE_PAIRS; i++) sums[j][i] += pair_at(a + 2 * i) * both(b[j]);
    }
  }
};

// Copies up to WIDTH rows of length k to a strip, column after column. Missing rows become zeros.
template <int WIDTH>
HOT void pack_strip(double* strip, int rows, int k, View A) {
  const double* a = A.data;
  const int down = A.down, across = A.across;
  if (rows < WIDTH) {
    for (; k > 0; k--, strip += WIDTH, a += across) {
      UNROLL for (int i = 0; i < WIDTH; i++) strip[i] = i < rows ? a[i * down] : 0;
    }
  } else if (down == 1) {
    for (; k > 0; k--, strip += WIDTH, a += across) {
      UNROLL for (int i = 0; i < WIDTH; i += 2) pair_at(strip + i) = pair_at(a + i);
    }
  } else {
    for (; k > 0; k--, strip += WIDTH, a += across) {
      UNROLL for (int i = 0; i < WIDTH; i++) strip[i] = a[i * down];
    }
  }
}

// The reverse of pack_strip.
template <int WIDTH>
HOT void unpack_strip(const double* strip, int rows, int k, View A) {
  double* a = A.data;
  const int down = A.down, across = A.across;
  if (rows >= WIDTH && down == 1) {
    for (; k > 0; k--, strip += WIDTH, a += across) {
      UNROLL for (int i = 0; i < WIDTH; i += 2) pair_at(a + i) = pair_at(strip + i);
    }
  } else {
    for (; k > 0; k--, strip += WIDTH, a += across) {
      UNROLL for (int i = 0; i < WIDTH; i++) if (i < rows) a[i * down] = strip[i];
    }
  }
}
