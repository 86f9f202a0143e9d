// Choosing the parts of the elimination tree that threads factor side by side.
#include "ldl-subtrees.h"

namespace {

// In multiplications: what a column and each of its entries cost beside the outer product.
constexpr double COLUMN_WORK = 100, ENTRY_WORK = 40;
// No range has more than this share of the work, so that threads end together.
constexpr int SHARES = 32;

}  // namespace

int choose_subtrees(int n, EliminationTree tree, const int* leader, int tallest, Range* ranges,
                    Workspace room) {
  // A root's parent is -1, so these have an entry there.
  double* work = room.doubles(n + 1) + 1;
  int* size = room.integers(n + 1) + 1;
  for (int j = -1; j < n; j++) work[j] = size[j] = 0;
  double total = 0;
  for (int j = 0; j < n; j++) {
    const double count = tree.count[j], own = COLUMN_WORK + count * (ENTRY_WORK + count / 2);
    total += own;
    work[tree.parent[j]] += work[j] += count > tallest ? INFINITY : own;
    size[tree.parent[j]] += ++size[j];
  }
  const double most = total / SHARES, least = total / MAX_SUBTREES;
  const auto fits = [=](int j, double limit) { return j >= 0 && leader[j + 1] == j + 1 && work[j] <= limit; };
  int count = 0;
  for (int j = n - 1; j >= 0 && count < MAX_SUBTREES;) {
    const int end = j + 1;
    double taken = 0;
    for (; fits(j, most - taken); j -= size[j]) taken += work[j];
    if (taken > least) ranges[count++] = {j + 1, end};
    if (taken == 0) j--;
  }
  std::reverse(ranges, ranges + count);
  return count;
}
