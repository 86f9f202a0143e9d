// Solves with a sparse LDL' factor, and residuals of its matrix.
#include <wasm_simd128.h>

#include "ldl.h"
#include "threads.h"
#include "vector.h"

namespace {

// Columns of a panel that share a pass over the vector.
constexpr int GROUP = 4;

HOT void forward_thin(const Ldl& ldl, int begin, int end) {
  const int *thin = ldl.thin, *rows = ldl.rows;
  const double* L = ldl.values;
  double* y = ldl.vector;
  for (int j = begin, p = thin[j]; j < end; j++) {
    const double yj = y[j];
    for (const int stop = thin[j + 1]; ++p < stop;) y[rows[p]] -= L[p] * yj;
  }
}

HOT void backward_thin(const Ldl& ldl, int begin, int end, double* x) {
  const int *thin = ldl.thin, *rows = ldl.rows, *pivots = ldl.pivots;
  const double* L = ldl.values;
  double* y = ldl.vector;
  for (int j = end - 1, p = thin[end]; j >= begin; j--) {
    const int top = thin[j];
    double sum = y[j] / L[top];
    while (--p > top) sum -= L[p] * y[rows[p]];
    x[pivots[j]] = y[j] = sum;
  }
}

HOT void forward_panel(const Supernode& panel, double* y, double* z) {
  const int m = panel.height, n = panel.width, *rows = panel.rows;
  const View L = panel.view();
  for (int i = 0; i < m; i++) z[i] = y[rows[i]];
  for (int j = 0; j < n; j += GROUP) {
    const int end = min(j + GROUP, n);
    for (int i = j + 1; i < end; i++) {
      for (int l = j; l < i; l++) z[i] -= L(i, l) * z[l];
    }
    add_columns(m - end, end - j, -1, &L(end, j), m, z + j, 1, z + end);
  }
  for (int i = 0; i < m; i++) y[rows[i]] = z[i];
}

HOT void backward_panel(const Supernode& panel, const int* pivots, double* y, double* z, double* x) {
  const int m = panel.height, n = panel.width, *rows = panel.rows;
  const View L = panel.view();
  for (int i = 0; i < n; i++) z[i] = y[panel.first + i] / L(i, i);
  for (int i = n; i < m; i++) z[i] = y[rows[i]];
  for (int j = (n - 1) / GROUP * GROUP; j >= 0; j -= GROUP) {
    const int end = min(j + GROUP, n);
    add_dots(m - end, end - j, -1, &L(end, j), m, z + end, z + j, 1);
    for (int l = end - 1; l >= j; l--) {
      for (int i = end - 1; i > l; i--) z[l] -= L(i, l) * z[i];
      x[pivots[panel.first + l]] = y[panel.first + l] = z[l];
    }
  }
}

HOT void permute(int n, const int* pivots, const double* b, double* y) {
  for (int k = 0; k < n; k++) y[k] = b[pivots[k]];
}

// NaN if any entry is.
HOT double largest_magnitude(int n, const double* x) {
  v128_t largest = wasm_f64x2_splat(n % 2 ? std::abs(x[n - 1]) : 0);
  Pair sum = Pair(largest);
  for (; n >= 2; n -= 2, x += 2) {
    const v128_t magnitudes = wasm_f64x2_abs(wasm_v128_load(x));
    largest = wasm_f64x2_pmax(largest, magnitudes);
    sum += Pair(magnitudes);
  }
  return std::isnan(total(sum)) ? NAN : max(Pair(largest)[0], Pair(largest)[1]);
}

void forward(const Ldl& ldl, double* work) {
  const Supernode* panel = ldl.panels;
  for (int j = 0;; j = panel++->end()) {
    if (j < panel->first) forward_thin(ldl, j, panel->first);
    if (panel->width == 0) return;
    forward_panel(*panel, ldl.vector, work);
  }
}

HOT void backward(const Ldl& ldl, Range range, double* x, double* work) {
  const Supernode* after = ldl.panel_from(range.end);
  for (int end = range.end;; end = after->first) {
    const bool last = after == ldl.panels || after[-1].first < range.begin;
    const int begin = last ? range.begin : after[-1].end();
    if (begin < end) backward_thin(ldl, begin, end, x);
    if (last) return;
    backward_panel(*--after, ldl.pivots, ldl.vector, work, x);
  }
}

}  // namespace

// `work` is that of the factorization, which has room for a panel's column on each thread.
EXPORT("ldlSolve")
void ldl_solve(const Ldl* ldl, const LdlSizes* sizes, double* x, const double* b, double* work) {
  const int n = ldl->pattern.n;
  parallel_ranges(n, 1024, n, [=](int start, int end) {
    permute(end - start, ldl->pivots + start, b, ldl->vector + start);
  });
  forward(*ldl, work);
  // Going back, a subtree only reads the rows above it, so threads can share them.
  const int threads = min(ldl->threads, threads_for(sizes->values / 2));
  if (threads == 1) return backward(*ldl, {0, n}, x, work);
  for (int s = ldl->subtree_count; s >= 0; s--) backward(*ldl, ldl->before_subtree(s), x, work);
  parallel_with_room(ldl->subtree_count, threads, work, round_up(int(sizes->height), 16),
                     [=](int s, double* room) { backward(*ldl, ldl->subtrees[s], x, room); });
}

EXPORT("ldlResidual") double ldl_residual(const Ldl* ldl, double* out, const double* b, const double* x) {
  const int n = ldl->pattern.n, *start = ldl->pattern.start, *index = ldl->pattern.index;
  const double* K = ldl->entries;
  for (int j = 0, p = 0; j < n; j++, p++) {
    const double xj = x[j];
    double sum = b[j];
    for (const int diagonal = start[j + 1] - 1; p < diagonal; p++) {
      const int i = index[p];
      const double entry = K[p];
      sum -= entry * x[i];
      out[i] -= entry * xj;
    }
    out[j] = sum - K[p] * xj;
  }
  return largest_magnitude(n, out);
}

// Leaves D in `vector`.
EXPORT("ldlDiagonal") void ldl_diagonal(const Ldl* ldl) {
  for (int j = 0; j < ldl->pattern.n; j++) {
    ldl->vector[j] = ldl->values[ldl->destination[ldl->pattern.start[j + 1] - 1]];
  }
}
