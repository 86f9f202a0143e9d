#include "ldl-update.h"

#include "product.h"
#include "threads.h"
#include "vector.h"

// C = beta C - A B', where C is m x n and A is m x k.
extern "C" __attribute__((import_name("product"))) void host_product(int m, int n, int k, const double* A,
                                                                     int lda, const double* B, int ldb,
                                                                     double beta, double* C, int ldc);

namespace {

// The time of a multiplication in a dense product, here and on the host, where a scattered addition takes 1.
constexpr double DENSE_COST = 0.25, HOST_COST = 0.08;
// An update of fewer columns or multiplications does not repay packing.
constexpr int PACKED_COLUMNS = 3, PACKED_WORK = 600;

int rows_before(const Supernode& source, int from, int end) {
  int to = from + 1;
  while (to < source.height && source.rows[to] < end) to++;
  return to - from;
}

HOT void scatter_add(int m, const double* from, const int* rows, const int* place, double* to) {
  for (int i = 0; i < m; i++) to[place[rows[i]]] += from[i];
}

HOT void scale_columns(int n, int k, View L, const double* D, int step, double* scaled) {
  for (int l = 0; l < k; l++, scaled += n) {
    const double *column = &L(0, l), pivot = D[l * step];
    int i = 0;
    for (; i + 1 < n; i += 2) pair_at(scaled + i) = pair_at(column + i) * both(pivot);
    if (i < n) scaled[i] = column[i] * pivot;
  }
}

// Whether a narrow source is cheaper padded with zeros to the target's rows, in one product with others like
// it. This is what makes dense columns of a constraint matrix fast: they are leaves, which share no
// supernode.
bool worth_gathering(double m, double n, int k, const Supernode& target, const Scratch& scratch) {
  const double area = target.width * (target.height - target.width / 2.0);
  const double rate = area * BATCH >= scratch.host_work ? HOST_COST : DENSE_COST;
  return k <= BATCH / 2 && k * (rate * area + target.height + m) < n * (m - n / 2) * (1 + (k - 1) * rate);
}

HOT void gather(const Supernode& source, int from, int height, const int* place, double* batch,
                double* pivots) {
  scale(height * source.width, 0, batch);
  for (int l = 0; l < source.width; l++, batch += height) {
    const double* column = source.values + l * source.height;
    pivots[l] = column[l];
    for (int i = from; i < source.height; i++) batch[place[source.rows[i]]] = column[i];
  }
}

}  // namespace

void subtract_outer(int m, int n, int k, View L, const double* D, int step, double beta, View C,
                    const Scratch& scratch) {
  scale_columns(n, k, L, D, step, scratch.scaled);
  if (double(m) * n * k >= scratch.host_work) {
    host_product(m, n, k, L.data, L.across, scratch.scaled, n, beta, C.data, C.across);
  } else {
    multiply(m, n, k, -1, L, column_major(scratch.scaled, n).transposed(), beta, C, Part::LOWER);
  }
}

HOT int apply_panel(const Supernode& source, int from, const Supernode& target, const Scratch& scratch) {
  const int m = source.height - from, n = rows_before(source, from, target.end()), k = source.width;
  const int *rows = source.rows + from, *place = scratch.place, step = source.height + 1;
  const View L = source.view().from(from, 0), C = target.view();
  const int top = place[rows[0]];
  const bool adjacent = place[rows[m - 1]] - top == m - 1;
  if (n < PACKED_COLUMNS || double(m) * n * k < PACKED_WORK) {
    for (int j = 0; j < n; j++) {
      double* column = &C(0, rows[j] - target.first);
      for (int l = 0; l < k; l++) scratch.scaled[l] = L(j, l) * source.values[l * step];
      if (!adjacent) scale(m - j, 0, scratch.product);
      add_columns(m - j, k, -1, &L(j, 0), L.across, scratch.scaled, 1,
                  adjacent ? column + top + j : scratch.product);
      if (!adjacent) scatter_add(m - j, scratch.product, rows + j, place, column);
    }
  } else if (adjacent) {
    subtract_outer(m, n, k, L, source.values, step, 1, C.from(top, top), scratch);
  } else {
    const View product = column_major(scratch.product, m);
    subtract_outer(m, n, k, L, source.values, step, 0, product, scratch);
    parallel_ranges(n, 1, 4.0 * m * n, [&](int start, int end) {
      for (int j = start; j < end; j++)
        scatter_add(m - j, &product(j, j), rows + j, place, &C(0, place[rows[j]]));
    });
  }
  return from + n;
}

HOT void apply_sources(const Ldl& ldl, const Supernode& target, int* cursor, const Scratch& scratch) {
  int gathered = 0;
  const auto flush = [&] {
    const View L = column_major(scratch.batch, target.height);
    subtract_outer(target.height, target.width, gathered, L, scratch.batch_pivots, 1, 1, target.view(),
                   scratch);
    gathered = 0;
  };
  for (int u = ldl.source_start[target.first], end = ldl.source_start[target.end()]; u < end; u++) {
    const int name = ldl.sources[u];
    const Supernode source = name >= 0 ? ldl.column(name) : ldl.panels[~name];
    const int from = cursor[source.first], m = source.height - from;
    // No source with fewer rows is worth gathering, so most are spared the estimate.
    const int n = 4 * m > target.height ? rows_before(source, from, target.end()) : 0;
    if (n > 0 && worth_gathering(m, n, source.width, target, scratch)) {
      if (gathered + source.width > BATCH) flush();
      gather(source, from, target.height, scratch.place, scratch.batch + gathered * target.height,
             scratch.batch_pivots + gathered);
      gathered += source.width;
      cursor[source.first] = from + n;
    } else if (name >= 0) {
      cursor[name] = apply_column(source.rows, source.values, from, source.height, *source.values, target,
                                  scratch.place);
    } else {
      cursor[source.first] = apply_panel(source, from, target, scratch);
    }
  }
  if (gathered > 0) flush();
}
