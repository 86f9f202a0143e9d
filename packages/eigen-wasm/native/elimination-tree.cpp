#include "elimination-tree.h"

namespace {

// Liu's algorithm, with path compression.
void find_parents(Graph graph, const int* pivots, EliminationTree tree, Workspace work) {
  int* ancestor = work.integers(graph.n);
  in_runs(graph.n, [=](int k) {
    tree.parent[k] = ancestor[k] = -1;
    for (int p = graph.first[pivots[k]], end = graph.first[pivots[k] + 1]; p < end; p++) {
      for (int j = tree.rank[graph.links[p]]; j < k;) {
        const int next = std::exchange(ancestor[j], k);
        if (next < 0) tree.parent[j] = k;
        j = next < 0 ? k : next;
      }
    }
  });
}

// Renumbers the columns in postorder, with the child of the greatest count last.
void postorder(int n, int* pivots, EliminationTree tree, Workspace work) {
  // A root's parent is -1, so these have an entry there.
  int *size = work.integers(n + 1) + 1, *heir = work.integers(n + 1) + 1, *end = work.integers(n + 1) + 1;
  int *place = work.integers(n + 1) + 1, *parent = tree.parent, *count = tree.count;
  fill(n + 1, size - 1, 1);
  fill(n + 1, heir - 1, -1);
  in_runs(n, [=](int j) {
    const int up = parent[j];
    size[up] += size[j];
    if (heir[up] < 0 || count[j] >= count[heir[up]]) heir[up] = j;
  });
  // From the roots down, each subtree takes the end of what is left of its parent's range.
  place[-1] = n;
  end[-1] = n - size[heir[-1]];
  in_runs(n, [=](int step) {
    const int j = n - 1 - step, up = parent[j];
    place[j] = j == heir[up] ? place[up] - 1 : (end[up] -= size[j]) + size[j] - 1;
    end[j] = heir[j] < 0 ? 0 : place[j] - size[heir[j]];
  });
  in_runs(n, [=](int j) {
    size[place[j]] = pivots[j];
    heir[place[j]] = parent[j] < 0 ? -1 : place[parent[j]];
    end[place[j]] = count[j];
  });
  in_runs(n, [=](int j) {
    tree.rank[pivots[j] = size[j]] = j;
    parent[j] = heir[j];
    count[j] = end[j];
  });
}

// The method of Gilbert, Ng and Peyton, in nearly linear time. Row i of L is a subtree. Weights of 1 on the
// row's entries, and -1 on the common ancestor of each two in turn and above i, sum to 1 under just that
// subtree's nodes.
void count_columns(Graph graph, const int* pivots, EliminationTree tree, Workspace work) {
  const int n = graph.n;
  int *ancestor = work.integers(n), *previous = work.integers(n), *count = tree.count;
  fill(n, ancestor, -1);
  fill(n, previous, -1);
  in_runs(n, [=](int j) {
    for (int p = graph.first[pivots[j]], end = graph.first[pivots[j] + 1]; p < end; p++) {
      const int i = tree.rank[graph.links[p]];
      if (i < j) continue;
      count[j]++;
      int below = std::exchange(previous[i], j), common = below;
      if (below < 0) continue;
      while (ancestor[common] >= 0) common = ancestor[common];
      while (below != common) below = std::exchange(ancestor[below], common);
      count[common]--;
    }
    // The sum is complete. Less the diagonal, it is also what the parent inherits.
    count[j]--;
    if ((ancestor[j] = tree.parent[j]) >= 0) count[tree.parent[j]] += count[j];
  });
}

}  // namespace

EliminationTree elimination_tree(Graph graph, int* pivots, Workspace& work) {
  const int n = graph.n;
  const EliminationTree tree{work.integers(n), work.integers(n), work.integers(n)};
  in_runs(n, [=](int k) { tree.rank[pivots[k]] = k; });
  fill(n, tree.count, 0);
  find_parents(graph, pivots, tree, work);
  postorder(n, pivots, tree, work);
  count_columns(graph, pivots, tree, work);
  postorder(n, pivots, tree, work);
  return tree;
}
