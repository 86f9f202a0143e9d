// The dense kernels as src/kernels.ts declares them. Each one's operands have been checked.
#include <atomic>

#include "cholesky.h"
#include "entrywise.h"
#include "householder.h"
#include "product.h"
#include "symmetric-eigen.h"
#include "threads.h"
#include "triangular.h"

namespace {

// A matrix of this order has enough work to share among threads by itself.
constexpr int SHARED_ORDER = 160;

// Member c of a batch, where op(A) is rows x columns.
View operand(double* data, int c, int rows, int columns, bool transposed = false) {
  double* start = data + c * rows * columns;
  return transposed ? column_major(start, columns).transposed() : column_major(start, rows);
}

// Small members go to different threads, and large ones use all the threads in turn.
template <class Kernel>
void for_batch(int count, double work, const Kernel& kernel) {
  const bool small = work < SHARED_ORDER * SHARED_ORDER * SHARED_ORDER;
  parallel_ranges(count, 1, small ? count * work : 0, [&](int start, int end) {
    for (int c = start; c < end; c++) kernel(c);
  });
}

}  // namespace

EXPORT("combine") void combine_entries(int n, double alpha, double* A, double beta, double* B, double* C) {
  combine(n, alpha, A, beta, B, C);
}

EXPORT("dot") double dot_entries(int n, double* A, double* B) { return dot(n, A, B); }

EXPORT("symmetrize") void symmetrize_batch(int n, double* A, int count) {
  for_batch(count, double(n) * n, [=](int c) { symmetrize(n, operand(A, c, n, n)); });
}

EXPORT("gemm")
void gemm(bool trans_a, bool trans_b, int m, int n, int k, double alpha, double* A, double* B, double beta,
          double* C, int count) {
  for_batch(count, double(m) * n * k, [=](int c) {
    multiply(m, n, k, alpha, operand(A, c, m, k, trans_a), operand(B, c, k, n, trans_b), beta,
             operand(C, c, m, n));
  });
}

EXPORT("syrk")
void syrk(bool trans, int n, int k, double alpha, double* A, double beta, double* C, int count) {
  for_batch(count, double(n) * n * k, [=](int c) {
    const View factor = operand(A, c, n, k, trans);
    multiply(n, n, k, alpha, factor, factor.transposed(), beta, operand(C, c, n, n), Part::LOWER);
  });
}

EXPORT("triangular")
void triangular(bool solve, bool left, bool trans, int m, int n, double* L, double* B, int count) {
  const int order = left ? m : n;
  const Action action = solve ? Action::SOLVE : Action::MULTIPLY;
  for_batch(count, double(m) * n * order, [=](int c) {
    const Triangle T{operand(L, c, order, order, trans), trans};
    if (left) apply_left(action, m, n, T, operand(B, c, m, n));
    else apply_right(action, m, n, T, operand(B, c, m, n));
  });
}

EXPORT("cholesky") bool cholesky_batch(int n, double* A, int count) {
  std::atomic<bool> definite{true};
  for_batch(count, double(n) * n * n, [&](int c) {
    if (definite && !cholesky(n, operand(A, c, n, n))) definite = false;
  });
  return definite;
}

EXPORT("choleskyInverse") void cholesky_inverse_batch(int n, double* L, int count) {
  for_batch(count, double(n) * n * n, [=](int c) { cholesky_inverse(n, operand(L, c, n, n)); });
}

EXPORT("pivotedCholesky") int pivoted(int n, double* A, int* pivots, double tolerance, double* work) {
  return pivoted_cholesky(n, column_major(A, n), pivots, tolerance, {work});
}

EXPORT("lqWorkspace") double lq_workspace(int m, int n) { return min(m, REFLECTOR_BLOCK) * (double(m) + n); }

EXPORT("lq") void lq_factor(int m, int n, double* A, double* work) { lq(m, n, column_major(A, m), {work}); }

// How many members of a batch are decomposed at once, each with its own workspace.
static int eigen_threads(int n, int count) {
  return n < SHARED_ORDER ? min(count, threads_for(20.0 * count * n * n * n)) : 1;
}

EXPORT("eigenWorkspace") double eigen_batch_workspace(int n, bool vectors, int count) {
  return eigen_threads(n, count) * eigen_workspace(n, vectors);
}

EXPORT("eigen") bool eigen_batch(int n, double* A, double* values, bool vectors, int count, double* work) {
  std::atomic<bool> solved{true};
  const auto decompose = [&](int c, double* room) {
    if (solved && !symmetric_eigen(n, operand(A, c, n, n), values + c * n, vectors, {room})) solved = false;
  };
  parallel_with_room(count, eigen_threads(n, count), work, int(eigen_workspace(n, vectors)), decompose);
  return solved;
}

// Faster than a typed array's fill, which is atomic on shared memory.
EXPORT("clear") void clear(char* start, unsigned bytes) { __builtin_memset(start, 0, bytes); }
