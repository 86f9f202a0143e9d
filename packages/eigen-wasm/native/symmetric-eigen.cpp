// Reduces to tridiagonal form by blocks of reflectors, solves that, and carries the eigenvectors back.
#include "symmetric-eigen.h"

#include "eigen.h"
#include "householder.h"
#include "product.h"
#include "tridiagonal.h"
#include "vector.h"

namespace {

// Reflectors between two updates of the rest.
constexpr int PANEL = 16;
// A scale below this has no finite reciprocal.
constexpr double LEAST_SCALE = 0x1p-1022;

// The largest magnitude in the lower triangle, or NaN if an entry is not finite.
HOT double largest_entry(int n, View A) {
  double largest = 0, poison = 0;
  for (int j = 0; j < n; j++) {
    for (int i = j; i < n; i++) {
      if (std::abs(A(i, j)) > largest) largest = std::abs(A(i, j));
      poison += 0 * A(i, j);
    }
  }
  return largest + poison;
}

// Reduces column j of a panel. The current matrix is A - P R', with the earlier columns' vectors in
// P = [v0 w0 v1 w1 ...] and R = [w0 v0 w1 v1 ...].
HOT void reduce_column(int n, int j, View A, View P, View R, double& d, double& e, double& tau,
                       Workspace work) {
  add_columns(n - j, 2 * j, -1, &P(j, 0), P.across, &R(j, 0), R.across, &A(j, j));
  d = A(j, j);
  const int below = j + 1, length = n - below;
  if (length == 0) return;
  Vector v(&A(below, j), length), w(&P(below, 2 * j + 1), length);
  e = make_reflector(length, v.data(), tau);
  // H A H = A - v w' - w v', where w = p - (tau / 2) (p'v) v and p = tau A v.
  double dots[2 * PANEL];
  scale(2 * j, 0, dots);
  add_dots(length, 2 * j, 1, &R(below, 0), R.across, v.data(), dots, 1);
  symmetric_times(length, &A(below, below), A.across, v.data(), w.data(), work);
  add_columns(length, 2 * j, -1, &P(below, 0), P.across, dots, 1, w.data());
  w = tau * (w - (tau / 2 * w.dot(v)) * v);
  for (int i = below; i < n; i++) {
    P(i, 2 * j) = R(i, 2 * j + 1) = A(i, j);
    R(i, 2 * j) = P(i, 2 * j + 1);
  }
}

// Leaves the diagonal in d, the subdiagonal in e, and reflector j below A's diagonal in column j.
void tridiagonalize(int n, View A, double* d, double* e, double* tau, Workspace work) {
  const View P = column_major(work.doubles(2 * PANEL * n), n),
             R = column_major(work.doubles(2 * PANEL * n), n);
  for (int first = 0; first < n; first += PANEL) {
    const int order = n - first, width = min(PANEL, order), rest = order - width;
    const View corner = A.from(first, first);
    for (int j = 0; j < width; j++) {
      reduce_column(order, j, corner, P, R, d[first + j], e[first + j], tau[first + j], work);
    }
    multiply(rest, rest, 2 * width, -1, P.from(width, 0), R.from(width, 0).transposed(), 1,
             corner.from(width, width), Part::LOWER);
  }
}

void carry_back(int n, View A, const double* tau, View Q, Workspace work) {
  for (int j = 1; j < n; j++) scale(j + 1, 0, &A(0, j));
  // Forming a block costs more than it saves on a small matrix.
  const int block = n < 32 ? 1 : n < 256 ? REFLECTOR_BLOCK / 3 : REFLECTOR_BLOCK;
  for (int j = round_up(n - 1, block); (j -= block) >= 0;) {
    const int length = n - 1 - j;
    apply_reflectors(false, length, n, min(block, length), A.from(j + 1, j), tau + j, Q.from(j + 1, 0), work);
  }
}

}  // namespace

double eigen_workspace(int n, bool vectors) {
  const double reduction = max(4 * PANEL + SYMMETRIC_PARTS, REFLECTOR_BLOCK) * double(n);
  return 4.0 * n + (vectors ? double(n) * n + max(reduction, tridiagonal_workspace(n)) : reduction);
}

bool symmetric_eigen(int n, View A, double* values, bool vectors, Workspace work) {
  const double largest = largest_entry(n, A);
  if (std::isnan(largest)) return false;
  // A power of two, so that scaling rounds nothing.
  const auto exponent = __builtin_bit_cast(unsigned long long, max(largest, LEAST_SCALE)) >> 52 << 52;
  const double size = __builtin_bit_cast(double, exponent);
  for (int j = 0; j < n; j++) scale(n - j, 1 / size, &A(j, j));

  double *d = work.doubles(n), *e = work.doubles(n), *tau = work.doubles(n);
  int* order = work.integers(n);
  tridiagonalize(n, A, d, e, tau, work);
  const View Q = column_major(vectors ? work.doubles(n * n) : nullptr, n);
  if (!(vectors ? tridiagonal_vectors(n, d, e, Q, work) : tridiagonal_values(n, d, e))) return false;
  sort_indices(n, d, order);
  for (int j = 0; j < n; j++) values[j] = size * d[order[j]];
  if (!vectors) return true;
  carry_back(n, A, tau, Q, work);
  for (int j = 0; j < n; j++) Vector(&A(0, j), n) = Vector(&Q(0, order[j]), n);
  return true;
}
