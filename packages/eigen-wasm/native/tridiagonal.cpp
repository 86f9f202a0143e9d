// Cuppen's divide and conquer, with Eigen's implicit QR iteration at the leaves.
#include "tridiagonal.h"

#include "eigen.h"
#include "product.h"
#include "secular.h"
#include "vector.h"

namespace {

// Up to this order, QR iteration is faster than dividing.
constexpr int LEAF = 24;
// Eigen's own limit on QR steps for each eigenvalue.
constexpr int MAX_STEPS = 30;
// Rows of Q that a merge updates at a time, so that it needs no second copy of Q.
constexpr int ROW_PANEL = 288;
// Deflation may perturb the matrix, whose norm is about 1, by this much: a few roundings.
constexpr double NEGLIGIBLE = 2 * std::numeric_limits<double>::epsilon();

// Q is n x n without padding, or null.
bool iterate_qr(int n, double* d, double* e, double* Q) {
  Vector diagonal(d, n), subdiagonal(e, n - 1);
  Eigen::Map<Eigen::MatrixXd> vectors(Q, n, n);
  return Eigen::internal::computeFromTridiagonal_impl(diagonal, subdiagonal, MAX_STEPS, Q, vectors) ==
         Eigen::Success;
}

bool solve_leaf(int n, double* d, double* e, View Q) {
  double storage[LEAF * LEAF];
  scale(n * n, 0, storage);
  for (int i = 0; i < n; i++) storage[i + i * n] = 1;
  const bool converged = iterate_qr(n, d, e, storage);
  copy(n, n, column_major(storage, n), Q);
  return converged;
}

// Which rows of a column of Q may be nonzero. A merge skips the others.
enum Rows { TOP, BOTH, BOTTOM };

// The eigenproblem of Q (diag(d) + rho z z') Q', where Q has two diagonal blocks, the first of order `head`.
struct Merge {
  int n, head;
  double* d;
  View Q;
  double rho;
  double* z;
  int* rows;
  // The columns that still interact, by ascending d, and from the far end those that are deflated.
  int* columns;
  int kept = 0, deflated = 0;

  void deflate_column(int j) { columns[n - ++deflated] = j; }

  // Where d[i] and d[j] are close enough, turns their columns so that z[i] is zero.
  bool rotate_away(int i, int j) {
    const double length = std::sqrt(z[i] * z[i] + z[j] * z[j]), c = z[j] / length, s = -z[i] / length;
    if (std::abs((d[j] - d[i]) * c * s) > NEGLIGIBLE) return false;
    Vector first(&Q(0, i), n), second(&Q(0, j), n);
    Eigen::internal::apply_rotation_in_the_plane(first, second, Eigen::JacobiRotation<double>(c, s));
    const double shift = (d[j] - d[i]) * s * s;
    d[i] += shift;
    d[j] -= shift;
    z[j] = length;
    if (rows[i] != rows[j]) rows[j] = BOTH;
    return true;
  }

  HOT void deflate(Workspace work) {
    int* order = work.integers(n);
    sort_indices(n, d, order);
    for (int at = 0; at < n; at++) {
      const int j = order[at];
      if (rho * std::abs(z[j]) <= NEGLIGIBLE) {
        deflate_column(j);
        continue;
      }
      if (kept > 0 && rotate_away(columns[kept - 1], j)) deflate_column(columns[--kept]);
      columns[kept++] = j;
    }
  }

  // Q = [kept columns times U, deflated columns], in rows where only the kept `first` to `last` are nonzero.
  HOT void update_rows(int start, int end, int first, int last, View U, Workspace work) {
    double* panel = work.doubles(min(n, ROW_PANEL) * n);
    for (int i = start; i < end; i += ROW_PANEL) {
      const int height = min(ROW_PANEL, end - i);
      const View old = column_major(panel, height);
      for (int j = 0; j < n; j++) Vector(&old(0, j), height) = Vector(&Q(i, columns[j]), height);
      multiply(height, kept, last - first, 1, old.from(0, first), U.from(first, 0), 0, Q.from(i, 0));
      for (int j = kept; j < n; j++) Vector(&Q(i, j), height) = Vector(&old(0, j), height);
    }
  }

  HOT void solve(Workspace work) {
    deflate(work);
    double *poles = work.doubles(n), *weights = work.doubles(n);
    int *ascending = work.integers(n), *place = work.integers(n);
    for (int j = 0; j < n; j++) {
      ascending[j] = columns[j];
      poles[j] = d[columns[j]];
      weights[j] = z[columns[j]];
    }
    int ends[3], placed = 0;
    for (const int group : {TOP, BOTH, BOTTOM}) {
      for (int j = 0; j < kept; j++) {
        if (rows[ascending[j]] == group) columns[place[j] = placed++] = ascending[j];
      }
      ends[group] = placed;
    }
    const View U = column_major(work.doubles(kept * kept), kept);
    solve_rank_one(kept, poles, weights, rho, place, d, U, work);
    for (int j = kept; j < n; j++) d[j] = poles[j];
    update_rows(0, head, 0, ends[BOTH], U, work);
    update_rows(head, n, ends[TOP], kept, U, work);
  }
};

bool divide(int n, double* d, double* e, View Q, Workspace work) {
  if (n <= LEAF) return solve_leaf(n, d, e, Q);
  const int head = n / 2;
  const double link = e[head - 1];
  d[head - 1] -= std::abs(link);
  d[head] -= std::abs(link);
  if (!divide(head, d, e, Q, work) || !divide(n - head, d + head, e + head, Q.from(head, head), work))
    return false;
  Merge merge{n, head, d, Q, 2 * std::abs(link), work.doubles(n), work.integers(n), work.integers(n)};
  for (int j = 0; j < n; j++) {
    merge.z[j] = j < head ? M_SQRT1_2 * Q(head - 1, j) : std::copysign(M_SQRT1_2, link) * Q(head, j);
    merge.rows[j] = j < head ? TOP : BOTTOM;
  }
  merge.solve(work);
  return true;
}

}  // namespace

bool tridiagonal_values(int n, double* d, double* e) { return iterate_qr(n, d, e, nullptr); }

bool tridiagonal_vectors(int n, double* d, double* e, View Q, Workspace work) {
  for (int j = 0; j < n; j++) scale(n, 0, &Q(0, j));
  return divide(n, d, e, Q, work);
}

// U, a panel of rows, and fewer than 16 vectors.
double tridiagonal_workspace(int n) { return double(n) * (n + min(n, ROW_PANEL) + 16); }

HOT void sort_indices(int n, const double* keys, int* order) {
  for (int i = 0; i < n; i++) order[i] = i;
  const auto before = [keys](int i, int j) { return keys[i] < keys[j]; };
  std::make_heap(order, order + n, before);
  std::sort_heap(order, order + n, before);
}
