// A left-looking supernodal LDL', without pivoting.
#include "ldl-update.h"
#include "vector.h"

namespace {

// A panel's recursion ends in single columns at this width.
constexpr int LEAF = 8;
// Thin columns in one call, so that the engine can optimize during the first factorization.
constexpr int RUN = 1024;

struct Factorization {
  Ldl ldl;
  const double* shift;
  double epsilon, delta;
  Scratch scratch;
  int replaced = 0;
  bool finite = true;

  int* cursor() const { return reinterpret_cast<int*>(ldl.vector); }

  // Settles the pivot of column j, and returns its reciprocal. An entry that is not finite reaches its row's pivot.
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
    const Supernode* next = ldl.panels;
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
  __builtin_memset(ldl.values, 0, values * sizeof(double));
  const int* destination = ldl.destination;
  const double* entries = ldl.entries;
  double* L = ldl.values;
  in_runs(ldl.pattern.entries(), [=](int p) { L[destination[p]] = entries[p]; });
}

}  // namespace

EXPORT("factorWorkspace") double factor_workspace(int n, const LdlSizes* sizes) {
  return divide_up(n, 2) + sizes->area + (sizes->panels > 0 ? MAX_WIDTH * MAX_WIDTH + BATCH * (sizes->height + 1) : 0);
}

// Returns the number of replaced pivots, or -1.
EXPORT("ldlFactor")
int ldl_factor(const Ldl* ldl, const LdlSizes* sizes, const double* shift, double epsilon, double delta,
               double host_work, double* memory) {
  Workspace work{memory};
  const Scratch scratch{work.integers(ldl->pattern.n), work.doubles(MAX_WIDTH * MAX_WIDTH), work.doubles(int(sizes->area)),
                        work.doubles(BATCH * int(sizes->height)), work.doubles(BATCH), host_work};
  assemble(*ldl, int(sizes->values));
  Factorization factorization{*ldl, shift, epsilon, delta, scratch};
  factorization.columns(0, ldl->pattern.n);
  return factorization.finite ? factorization.replaced : -1;
}
