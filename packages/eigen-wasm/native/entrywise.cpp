#include "entrywise.h"

#include "threads.h"

namespace {

// Short calls let the engine swap in optimized code early.
constexpr int CHUNK = 4096;
// A dot product has this many partial sums on any number of threads, and so the same rounding.
constexpr int DOT_PARTS = 16;
// A band of this many columns stays in the first cache, even when the order is a power of two.
constexpr int BAND = 8;
// In multiplications of a product, about what moving one entry costs.
constexpr double ENTRY_COST = 3;

HOT void combine_chunk(int n, double alpha, const double* A, double beta, const double* B, double* C) {
  for (; n >= 2; n -= 2, A += 2, B += 2, C += 2)
    pair_at(C) = both(alpha) * pair_at(A) + both(beta) * pair_at(B);
  if (n) *C = alpha * *A + beta * *B;
}

HOT double dot_part(int n, const double* A, const double* B) {
  Pair first{}, second{};
  for (; n >= 4; n -= 4, A += 4, B += 4) {
    first += pair_at(A) * pair_at(B);
    second += pair_at(A + 2) * pair_at(B + 2);
  }
  double sum = total(first + second);
  for (int i = 0; i < n; i++) sum += A[i] * B[i];
  return sum;
}

// Calls visit(A(i, j), A(j, i)) for each i > j, in a column-major matrix.
template <class Visit>
void with_transpose(int n, View A, Visit visit) {
  parallel_for(divide_up(n, BAND), ENTRY_COST * n * n, [=](int band) {
    const int start = band * BAND, stride = A.across;
    for (int i = start + 1; i < n; i++) {
      double *below = &A(i, start), *above = &A(start, i);
      for (const double* end = above + min(i - start, BAND); above < end; above++, below += stride) {
        visit(*below, *above);
      }
    }
  });
}

}  // namespace

void combine(int n, double alpha, const double* A, double beta, const double* B, double* C) {
  parallel_ranges(n, CHUNK, ENTRY_COST * n, [=](int start, int end) {
    for (int i = start; i < end; i += CHUNK)
      combine_chunk(min(CHUNK, end - i), alpha, A + i, beta, B + i, C + i);
  });
}

double dot(int n, const double* A, const double* B) {
  const int length = max(CHUNK, divide_up(n, DOT_PARTS)), parts = divide_up(n, length);
  double sums[DOT_PARTS], sum = 0;
  parallel_for(parts, ENTRY_COST * n, [&](int part) {
    const int start = part * length;
    sums[part] = dot_part(min(length, n - start), A + start, B + start);
  });
  for (int part = 0; part < parts; part++) sum += sums[part];
  return sum;
}

void symmetrize(int n, View A) {
  with_transpose(n, A, [](double& below, double& above) { below = above = 0.5 * (below + above); });
}

void mirror_lower(int n, View A) {
  with_transpose(n, A, [](double& below, double& above) { above = below; });
}
