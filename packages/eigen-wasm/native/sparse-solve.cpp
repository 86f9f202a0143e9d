// Solves with a sparse Cholesky factor, as SparseFactor in @sdproj/linalg defines it. Each lane holds a
// column.
#include "lanes.h"
#include "threads.h"
#include "tile.h"

namespace {

// In multiplications of a product, about what one entry of the solution costs.
constexpr double ENTRY_COST = 16;

HOT void solve_strip(int n, const int* start, const int* index, const double* value, Lanes* x) {
  for (int j = 0; j < n; j++) {
    const int first = start[j], end = start[j + 1];
    Lanes pivot = Lanes::zero();
    pivot.add(value[first], x[index[first]]);
    x[index[first]].set(pivot);
    for (int e = first + 1; e < end; e++) x[index[e]].add(-value[e], pivot);
  }
  for (int j = n - 1; j >= 0; j--) {
    const int first = start[j], end = start[j + 1];
    Lanes sum, pivot = Lanes::zero();
    sum.set(x[index[first]]);
    for (int e = first + 1; e < end; e++) sum.add(-value[e], x[index[e]]);
    pivot.add(value[first], sum);
    x[index[first]].set(pivot);
  }
}

int threads_at(int n, int columns) { return threads_for(ENTRY_COST * n * columns); }

}  // namespace

EXPORT("sparseSolveWorkspace") double sparse_solve_workspace(int n, int columns) {
  return double(LANES) * n * threads_at(n, columns);
}

EXPORT("sparseSolve")
void sparse_solve(int n, int* start, int* index, double* value, int columns, double* B, double* work) {
  parallel_with_room(divide_up(columns, LANES), threads_at(n, columns), work, LANES * n,
                     [=](int group, double* strip) {
                       const int j = group * LANES;
                       const View rows = column_major(B + j * n, n).transposed();
                       pack_strip<LANES>(strip, columns - j, n, rows);
                       solve_strip(n, start, index, value, reinterpret_cast<Lanes*>(strip));
                       unpack_strip<LANES>(strip, columns - j, n, rows);
                     });
}
