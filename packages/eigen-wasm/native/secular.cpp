// The eigenvalues of diag(d) + rho z z' are the roots of f(x) = 1 / rho + sum of z_i^2 / (d_i - x): one after
// each pole d_i. A root is kept as an offset from its nearer pole, so that every d_i - x has full precision.
#include "secular.h"

#include "eigen.h"
#include "threads.h"
#include "vector.h"

namespace {

constexpr double EPSILON = std::numeric_limits<double>::epsilon();
// Interpolation takes about four steps. Should it ever crawl, bisection takes over.
constexpr int INTERPOLATED_STEPS = 40;
// In multiplications of a product, about what one term of f costs over all the steps to a root.
constexpr double TERM_COST = 40;

struct Sum {
  double value, slope;
};

// Some terms of f, and their derivative, at x = origin + offset.
HOT Sum sum_terms(int count, const double* d, const double* z, double origin, double offset) {
  Pair value{}, slope{};
  for (; count >= 2; count -= 2, d += 2, z += 2) {
    const Pair ratio = pair_at(z) / (pair_at(d) - both(origin) - both(offset));
    value += pair_at(z) * ratio;
    slope += ratio * ratio;
  }
  const double last = count ? *z / (*d - origin - offset) : 0;
  return {total(value) + (count ? *z * last : 0), total(slope) + last * last};
}

// The root of c x^2 - a x + b that lies between two poles, or else the one beyond them.
double quadratic_root(double c, double a, double b, bool between) {
  const double root = (between ? -1 : 1) * std::sqrt(std::abs(a * a - 4 * b * c));
  return a * root >= 0 ? (a + root) / (2 * c) : 2 * b / (a - root);
}

// Root j, as origin + offset. Each step solves a model of f that has just the poles p and p + 1.
HOT void find_root(int n, const double* d, const double* z, double rho, int j, double& origin,
                   double& offset) {
  origin = d[j];
  offset = rho * z[0] * z[0];
  if (n == 1) return;
  const bool between = j < n - 1;
  const int p = between ? j : j - 1;
  Sum left, right;
  const auto evaluate = [&] {
    left = sum_terms(p + 1, d, z, origin, offset);
    right = sum_terms(n - p - 1, d + p + 1, z + p + 1, origin, offset);
    return 1 / rho + left.value + right.value;
  };

  // With |z| <= 1, the last root is within rho of its pole.
  double low = 0, high = between ? d[j + 1] - d[j] : 2 * rho;
  offset = high / 2;
  double f = evaluate();
  int near = j;
  if (between && f < 0) {
    origin = d[++near];
    low = -high;
    high = 0;
    offset = -offset;
  }
  const int far = 2 * p + 1 - near;
  const double gap = d[far] - origin, near_weight = z[near] * z[near], far_weight = z[far] * z[far];

  bool exact_near_weight = true;
  for (int step = 0;; step++) {
    const double slope = left.slope + right.slope;
    const double rounding =
        1 / rho + 2 * (std::abs(left.value) + std::abs(right.value)) + std::abs(offset) * slope;
    if (!(std::abs(f) > EPSILON * rounding)) return;
    (f < 0 ? low : high) = offset;

    const double to_near = -offset, to_far = gap - offset;
    double next;
    if (step == 0) {
      // Both poles have their true weights, and the other terms count as a constant.
      const double c = f - near_weight / to_near - far_weight / to_far;
      next = quadratic_root(c, c * gap + near_weight + far_weight, near_weight * gap, between);
    } else {
      // The model matches f and its slope. The near pole answers for its own slope, or for its whole side's.
      const double near_slope =
          exact_near_weight ? near_weight / (offset * offset) : (near == p ? left : right).slope;
      const double c = f - to_near * near_slope - to_far * (slope - near_slope);
      const double product = to_near * to_far;
      next = offset + quadratic_root(c, (to_near + to_far) * f - product * slope, product * f, between);
    }
    if (step > INTERPOLATED_STEPS || !(low < next && next < high)) next = (low + high) / 2;
    if (!(low < next && next < high)) return;

    offset = next;
    const double before = f;
    f = evaluate();
    if (step > 0 && f / before > 0.1) exact_near_weight = !exact_near_weight;
  }
}

// Gu and Eisenstat's z_i^2 rho, for which the computed roots are exact. It makes the vectors orthogonal.
HOT double exact_weight(int n, double* d, double* origins, double* offsets, int i) {
  const auto ratios = [&](int start, int count) {
    return ((d[i] - Array(origins + start, count) - Array(offsets + start, count)) /
            (d[i] - Array(d + start, count)))
        .prod();
  };
  return (offsets[i] - (d[i] - origins[i])) * ratios(0, i) * ratios(i + 1, n - i - 1);
}

}  // namespace

void solve_rank_one(int n, double* d, double* z, double rho, const int* place, double* values, View U,
                    Workspace work) {
  double *origins = work.doubles(n), *offsets = work.doubles(n);
  Array poles(work.doubles(n), n), weights(work.doubles(n), n);
  const double cost = TERM_COST * n * n;
  parallel_for(n, cost, [&](int j) { find_root(n, d, z, rho, j, origins[j], offsets[j]); });
  parallel_for(n, cost / 8, [&](int i) {
    poles[place[i]] = d[i];
    weights[place[i]] = std::copysign(std::sqrt(exact_weight(n, d, origins, offsets, i)), z[i]);
  });
  parallel_for(n, cost / 8, [&](int j) {
    values[j] = origins[j] + offsets[j];
    Array u(&U(0, j), n);
    u = weights / (poles - origins[j] - offsets[j]);
    scale(n, 1 / u.matrix().norm(), u.data());
  });
}
