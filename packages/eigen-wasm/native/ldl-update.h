// Subtracting the columns that have been factored from a later supernode.
#pragma once

#include "ldl.h"

// The most columns that are gathered for one product.
constexpr int BATCH = 64;

// One thread's memory.
struct Scratch {
  // The position of each row in the target.
  int* place;
  // Rows of L times D, an update before it is scattered, and the gathered columns with their pivots.
  double *scaled, *product, *batch, *batch_pivots;
  // From this many multiplications on, a product goes to the host.
  double host_work;
};

// C = beta C - L D L', for the m x n trapezoid C and the m x k block L. D's entries lie `step` apart.
void subtract_outer(int m, int n, int k, View L, const double* D, int step, double beta, View C,
                    const Scratch& scratch);

// Applies a thin column whose entries from p up to `end` are still to be used. Returns the first that is
// left.
inline int apply_column(const int* rows, const double* L, int p, int end, double pivot, Supernode target,
                        const int* place) {
  do {
    const double factor = L[p] * pivot;
    double* column = target.values + (rows[p] - target.first) * target.height;
    for (int q = p; q < end; q++) column[place[rows[q]]] -= factor * L[q];
  } while (++p < end && rows[p] < target.end());
  return p;
}

// Applies a panel from its row `from` on. Returns the first row after the target's columns.
int apply_panel(const Supernode& source, int from, const Supernode& target, const Scratch& scratch);

// Applies all of a panel's sources. `cursor` has each source's first unused row, by its first column.
void apply_sources(const Ldl& ldl, const Supernode& target, int* cursor, const Scratch& scratch);
