#include "householder.h"

#include "eigen.h"
#include "product.h"
#include "triangular.h"
#include "vector.h"

namespace {

// Between these bounds, a sum of squares has lost nothing to underflow or overflow.
constexpr double LEAST_SQUARE = 0x1p-900, GREATEST_SQUARE = 0x1p900;
// An exact factor that brings any other vector's squares within range.
constexpr double RESCUE = 0x1p600;
constexpr int QR_LEAF = 12;

// Householder QR of a tall m x n matrix. V becomes the vectors, and R's upper triangle is written.
void factor_panel(int m, int n, View V, double* tau, View R, Workspace work) {
  const int head = n <= QR_LEAF ? 1 : first_half(n), tail = n - head;
  if (head == 1) R(0, 0) = make_reflector(m, V.data, *tau);
  else factor_panel(m, head, V, tau, R, work);
  if (tail == 0) return;
  apply_reflectors(true, m, tail, head, V, tau, V.from(0, head), work);
  copy(head, tail, V.from(0, head), R.from(0, head));
  for (int j = head; j < n; j++) scale(head, 0, &V(0, j));
  factor_panel(m - head, tail, V.from(head, head), tau + head, R.from(head, head), work);
}

}  // namespace

HOT double make_reflector(int n, double* x, double& tau) {
  Vector rest(x + 1, n - 1);
  double squares = rest.squaredNorm(), factor = 1;
  const double size = squares + x[0] * x[0];
  if (size < LEAST_SQUARE || size > GREATEST_SQUARE) {
    factor = size < 1 ? RESCUE : 1 / RESCUE;
    scale(n, factor, x);
    squares = rest.squaredNorm();
  }
  const double head = x[0];
  const double beta = squares == 0 ? head : -std::copysign(std::sqrt(head * head + squares), head);
  tau = squares == 0 ? 0 : (beta - head) / beta;
  scale(n - 1, squares == 0 ? 0 : 1 / (head - beta), x + 1);
  x[0] = 1;
  return beta / factor;
}

void apply_reflectors(bool transposed, int m, int n, int k, View V, const double* tau, View C,
                      Workspace work) {
  if (k == 1 && C.down == 1) {
    double* w = work.doubles(n);
    scale(n, 0, w);
    add_dots(m, n, -*tau, C.data, C.across, V.data, w, 1);
    for (int j = 0; j < n; j++) add_columns(m, 1, 1, V.data, 0, w + j, 0, &C(0, j));
    return;
  }
  // The product is I - V T V', where T^-1 is the upper triangle of V'V with 1 / tau on the diagonal. A zero
  // tau gives an infinity there, which rightly leaves its reflector out.
  double storage[REFLECTOR_BLOCK * REFLECTOR_BLOCK];
  const View G = column_major(storage, k), W = column_major(work.doubles(k * n), k);
  multiply(k, k, m, 1, V.transposed(), V, 0, G, Part::LOWER);
  for (int j = 0; j < k; j++) G(j, j) = 1 / tau[j];
  multiply(k, n, m, 1, V.transposed(), C, 0, W);
  apply_left(Action::SOLVE, k, n, transposed ? lower(G) : lower(G).transposed(), W);
  multiply(m, n, k, -1, V, W, 1, C);
}

// LQ of A is QR of A'. Each panel is copied so that its vectors are contiguous.
void lq(int m, int n, View A, Workspace work) {
  double* panel = work.doubles(min(m, REFLECTOR_BLOCK) * n);
  double tau[REFLECTOR_BLOCK];
  for (int i = 0; i < m; i += REFLECTOR_BLOCK) {
    const int k = min(REFLECTOR_BLOCK, m - i), length = n - i;
    const View V = column_major(panel, length), rest = A.from(i, i).transposed();
    copy(k, length, A.from(i, i), V.transposed());
    factor_panel(length, k, V, tau, rest, work);
    if (i + k < m) apply_reflectors(true, length, m - i - k, k, V, tau, rest.from(0, k), work);
  }
  for (int j = 1; j < m; j++) scale(j, 0, &A(0, j));
}
