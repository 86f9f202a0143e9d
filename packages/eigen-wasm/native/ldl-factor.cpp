// A left-looking supernodal LDL', without pivoting.
#include "ldl-update.h"
#include "threads.h"
#include "vector.h"

namespace {

// A panel's recursion ends in single columns at this width.
constexpr int LEAF = 8;
// Thin columns in one call, so that the engine can optimize during the first factorization.
constexpr int RUN = 1024;

struct Factorization {
  const Ldl& ldl;
  const double* shift;
  double epsilon, delta;
  Scratch scratch;
  int replaced = 0;
  bool finite = true;

  int* cursor() const { return reinterpret_cast<int*>(ldl.vector); }

  // Settles the pivot of column j, and returns its reciprocal. An entry that is not finite reaches its row's
  // pivot.
  double settle(int j, double& pivot) {
    const int row = ldl.pivots[j];
    const double sign = ldl.signs[row];
    pivot += shift[row];
    if (!(pivot * sign > epsilon && std::abs(pivot) < INFINITY)) {
      finite &= std::abs(pivot) < INFINITY;
      pivot = sign * delta;
      replaced++;
    }
    const double reciprocal = 1 / pivot;
    if (!(std::abs(reciprocal) < INFINITY)) finite = false;
    return reciprocal;
  }

  HOT void thin_columns(int begin, int end) {
    const int *thin = ldl.thin, *rows = ldl.rows, *sources = ldl.sources;
    int *place = scratch.place, *next = cursor();
    double* L = ldl.values;
    for (int j = begin; j < end; j++) {
      const int top = thin[j], height = thin[j + 1] - top, last = ldl.source_start[j + 1];
      int u = ldl.source_start[j];
      if (u < last) {
        for (int i = 0; i < height; i++) place[rows[top + i]] = i;
      }
      for (double* column = L + top; u < last; u++) {
        const int s = sources[u];
        if (s < 0) {
          const Supernode& source = ldl.panels[~s];
          next[source.first] = apply_panel(source, next[source.first], ldl.column(j), scratch);
          continue;
        }
        const int p = thin[s] + next[s]++, stop = thin[s + 1];
        const double factor = L[p] * L[thin[s]];
        *column -= factor * L[p];
        for (int q = p + 1; q < stop; q++) column[place[rows[q]]] -= factor * L[q];
      }
      const double reciprocal = settle(j, L[top]);
      for (int i = 1; i < height; i++) L[top + i] *= reciprocal;
      next[j] = 1;
    }
  }

  // Factors the m x n trapezoid A, whose first column is column `first` of L.
  HOT void trapezoid(int first, int m, int n, View A) {
    if (n > LEAF) {
      const int head = first_half(n);
      trapezoid(first, m, head, A);
      subtract_outer(m - head, n - head, head, A.from(head, 0), A.data, A.across + 1, 1, A.from(head, head),
                     scratch);
      return trapezoid(first + head, m - head, n - head, A.from(head, head));
    }
    for (int j = 0; j < n; j++) {
      for (int l = 0; l < j; l++) scratch.scaled[l] = A(j, l) * A(l, l);
      add_columns(m - j, j, -1, &A(j, 0), A.across, scratch.scaled, 1, &A(j, j));
      scale(m - j - 1, settle(first + j, A(j, j)), &A(j + 1, j));
    }
  }

  HOT void panel(const Supernode& target) {
    for (int i = 0; i < target.height; i++) scratch.place[target.rows[i]] = i;
    apply_sources(ldl, target, cursor(), scratch);
    trapezoid(target.first, target.height, target.width, target.view());
    cursor()[target.first] = target.width;
  }

  void columns(int begin, int end) {
    const Supernode* next = ldl.panel_from(begin);
    for (int j = begin; j < end && finite;) {
      const int stop = min(min(j + RUN, end), next->first);
      if (j < stop) thin_columns(std::exchange(j, stop), stop);
      else {
        panel(*next);
        j = next++->end();
      }
    }
  }
};

void assemble(const Ldl& ldl, int values) {
  const int *destination = ldl.destination, count = ldl.pattern.entries();
  const double* entries = ldl.entries;
  double* L = ldl.values;
  parallel_ranges(values, 1024, values / 4, [=](int start, int end) {
    __builtin_memset(L + start, 0, (end - start) * sizeof(double));
  });
  parallel_ranges(count, 1024, count, [=](int start, int end) {
    in_runs(end - start, [=](int p) { L[destination[start + p]] = entries[start + p]; });
  });
}

// Only panels need more than `place`.
double scratch_doubles(int n, const LdlSizes& sizes) {
  return divide_up(n, 2) +
         (sizes.panels > 0 ? MAX_WIDTH * MAX_WIDTH + sizes.area + BATCH * (sizes.height + 1) : 0);
}

Scratch scratch_in(Workspace work, int n, const LdlSizes& sizes, double host_work) {
  return {work.integers(n),
          work.doubles(MAX_WIDTH * MAX_WIDTH),
          work.doubles(int(sizes.area)),
          work.doubles(BATCH * int(sizes.height)),
          work.doubles(BATCH),
          host_work};
}

}  // namespace

EXPORT("factorWorkspace") double factor_workspace(const Ldl* ldl, const LdlSizes* sizes) {
  return ldl->threads * scratch_doubles(ldl->pattern.n, *sizes);
}

// Returns the number of replaced pivots, or -1. A supernode takes its sources in a fixed order, so the result
// is the same on any number of threads.
EXPORT("ldlFactor")
int ldl_factor(const Ldl* ldl, const LdlSizes* sizes, const double* shift, double epsilon, double delta,
               double host_work, double* memory) {
  const int n = ldl->pattern.n, count = ldl->subtree_count;
  std::atomic<int> replaced{0};
  std::atomic<bool> finite{true};
  const auto factor = [&](Range range, double* room, double host_work) HOT {
    Factorization part{*ldl, shift, epsilon, delta, scratch_in({room}, n, *sizes, host_work)};
    if (finite) part.columns(range.begin, range.end);
    replaced += part.replaced;
    if (!part.finite) finite = false;
  };
  assemble(*ldl, int(sizes->values));
  parallel_with_room(count, ldl->threads, memory, int(scratch_doubles(n, *sizes)),
                     [&](int s, double* room) { factor(ldl->subtrees[s], room, INFINITY); });
  for (int s = 0; s <= count; s++) factor(ldl->before_subtree(s), memory, host_work);
  return finite ? replaced.load() : -1;
}
