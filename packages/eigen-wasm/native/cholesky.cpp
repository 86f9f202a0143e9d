#include "cholesky.h"

#include "entrywise.h"
#include "product.h"
#include "tile.h"
#include "triangular.h"
#include "vector.h"

namespace {

// Recursions end in plain loops at these orders.
constexpr int FACTOR_LEAF = 24, INVERSE_LEAF = 8;
// Pivoted columns between two updates of the rest.
constexpr int PANEL = 48;

// Subtracts the columns from `first` up to j from the rows of column j that start at `row`.
void eliminate(int n, View A, int first, int row, int j) {
  add_columns(n - row, j - first, -1, &A(row, first), A.across, &A(j, first), A.across, &A(row, j));
}

void divide_by_root(int n, View A, int j, double pivot) {
  A(j, j) = std::sqrt(pivot);
  scale(n - j - 1, 1 / A(j, j), &A(j + 1, j));
}

HOT bool factor_leaf(int n, View A) {
  for (int j = 0; j < n; j++) {
    eliminate(n, A, 0, j, j);
    // Any entry that is not finite reaches the pivot of its row.
    if (!(A(j, j) > 0 && A(j, j) < INFINITY)) return false;
    divide_by_root(n, A, j, A(j, j));
  }
  return true;
}

HOT void invert_leaf(int n, View L) {
  for (int j = n - 1; j >= 0; j--) {
    L(j, j) = 1 / L(j, j);
    for (int i = n - 1; i > j; i--) {
      double sum = 0;
      for (int l = j + 1; l <= i; l++) sum += L(i, l) * L(l, j);
      L(i, j) = -sum * L(j, j);
    }
  }
}

// L = L^-1.
void invert(int n, View L) {
  if (n <= INVERSE_LEAF) return invert_leaf(n, L);
  const int head = first_half(n), tail = n - head;
  const View below = L.from(head, 0), corner = L.from(head, head);
  invert(tail, corner);
  apply_left(Action::MULTIPLY, tail, head, lower(corner), below);
  apply_right(Action::SOLVE, tail, head, lower(L), below);
  for (int j = 0; j < head; j++) scale(tail, -1, &below(0, j));
  invert(head, L);
}

HOT void square_leaf(int n, View L) {
  for (int j = 0; j < n; j++) {
    for (int i = j; i < n; i++) {
      double sum = 0;
      for (int l = i; l < n; l++) sum += L(l, i) * L(l, j);
      L(i, j) = sum;
    }
  }
}

// L = the lower triangle of L'L.
void square(int n, View L) {
  if (n <= INVERSE_LEAF) return square_leaf(n, L);
  const int head = first_half(n), tail = n - head;
  const View below = L.from(head, 0), corner = L.from(head, head);
  square(head, L);
  multiply(head, head, tail, 1, below.transposed(), below, 1, L, Part::LOWER);
  apply_left(Action::MULTIPLY, tail, head, lower(corner).transposed(), below);
  square(tail, corner);
}

// Exchanges rows and columns j < p of the lower triangle, but for the diagonal.
HOT void exchange(int n, View A, int j, int p) {
  for (int l = 0; l < j; l++) std::swap(A(j, l), A(p, l));
  for (int l = j + 1; l < p; l++) std::swap(A(l, j), A(p, l));
  for (int l = p + 1; l < n; l++) std::swap(A(l, j), A(l, p));
}

// Computes column j, if a pivot is left. Only `diagonal` has been updated by the columns from `first` on.
HOT bool pivot_step(int n, View A, int first, int j, double* diagonal, int* pivots, double tolerance) {
  int p = j;
  for (int i = j + 1; i < n; i++) {
    if (diagonal[i] > diagonal[p]) p = i;
  }
  if (!(diagonal[p] > tolerance)) return false;
  if (p != j) exchange(n, A, j, p);
  std::swap(diagonal[j], diagonal[p]);
  std::swap(pivots[j], pivots[p]);
  eliminate(n, A, first, j + 1, j);
  divide_by_root(n, A, j, diagonal[j]);
  for (int i = j + 1; i < n; i++) diagonal[i] -= A(i, j) * A(i, j);
  return true;
}

}  // namespace

bool cholesky(int n, View A) {
  if (n <= FACTOR_LEAF) return factor_leaf(n, A);
  const int head = min(first_half(n), DEPTH), tail = n - head;
  const View below = A.from(head, 0), corner = A.from(head, head);
  if (!cholesky(head, A)) return false;
  apply_right(Action::SOLVE, tail, head, lower(A).transposed(), below);
  multiply(tail, tail, head, -1, below, below.transposed(), 1, corner, Part::LOWER);
  return cholesky(tail, corner);
}

void cholesky_inverse(int n, View L) {
  invert(n, L);
  square(n, L);
  mirror_lower(n, L);
}

int pivoted_cholesky(int n, View A, int* pivots, double tolerance, Workspace work) {
  double* diagonal = work.doubles(n);
  for (int i = 0; i < n; i++) {
    diagonal[i] = A(i, i);
    pivots[i] = i;
  }
  for (int first = 0; first < n; first += PANEL) {
    const int end = min(first + PANEL, n);
    for (int j = first; j < end; j++) {
      if (!pivot_step(n, A, first, j, diagonal, pivots, max(tolerance, 0.0))) return j;
    }
    const View panel = A.from(end, first);
    multiply(n - end, n - end, end - first, -1, panel, panel.transposed(), 1, A.from(end, end), Part::LOWER);
  }
  return n;
}
