// The fill-reducing ordering.
#include "eigen-amd.h"
#include "graph.h"

namespace {

// What Eigen takes: room after the links, and eight integers for each vertex and one more.
double elbow_room(double n, double links) { return links / 5 + 2 * n; }
constexpr int AMD_ARRAYS = 8;

// Eliminating a vertex of this degree adds no more edges than it removes.
constexpr int JOINT_DEGREE = 3;
constexpr int LONG_ROW = 32;
// In place of the degree of a vertex that has been eliminated.
constexpr int PEELED = -1, CONTRACTED = -2;

// Whether the two neighbours in the middle of a vertex's list are joined, which in a clique they are.
bool is_in_clique(Graph graph, int v) {
  const int* middle = graph.links + (graph.first[v] + graph.first[v + 1]) / 2;
  const int u = middle[0] == v ? middle[-1] : middle[0], w = middle[1] == v ? middle[2] : middle[1];
  const int* end = graph.links + graph.first[u + 1];
  return std::find<const int*>(graph.links + graph.first[u], end, w) != end;
}

// Dense rows are slow to order, so they are left to the end, where they fill in. That is too dear for the many
// rows of overlapping cliques, which minimum degree absorbs quickly anyway.
int dense_limit(Graph graph) {
  const int usual = max(16, int(10 * std::sqrt(double(graph.n))));
  double dense = 0, in_cliques = 0;
  for (int v = 0; v < graph.n; v++) {
    if (graph.degree(v) < usual) continue;
    dense++;
    in_cliques += is_in_clique(graph, v);
  }
  return dense * dense > graph.first[graph.n] && 2 * in_cliques > dense ? graph.n - 2 : usual;
}

// Eigen leaves the dense rows to the end as they come. The sparsest first is what minimum degree would begin
// with.
void sort_dense_rows(int n, int dense, const int* degree, int* pivots, int* next, int* head) {
  int k = n;
  if (n == 0 || degree[pivots[n - 1]] < dense) return;
  fill(n, head, -1);
  for (; k > 0 && degree[pivots[k - 1]] >= dense; k--) {
    const int v = pivots[k - 1];
    next[v] = std::exchange(head[degree[v]], v);
  }
  for (int d = dense; k < n; d++) {
    for (int v = head[d]; v >= 0; v = next[v]) pivots[k++] = v;
  }
}

// Destroys the graph, whose links must be the last that `work` gave out. `pivots` has room for n + 1.
void minimum_degree(Graph graph, int* pivots, Workspace work) {
  using eigen_amd::Index;
  const int n = graph.n, dense = dense_limit(graph);
  work.integers(int(elbow_room(n, graph.first[n])));
  int *degree = work.integers(n), *arrays = work.integers(AMD_ARRAYS * (n + 1));
  for (int v = 0; v < n; v++) degree[v] = graph.degree(v);
  const auto indices = [](int* array) { return reinterpret_cast<Index*>(array); };
  eigen_amd::SparseMatrix<void, eigen_amd::ColMajor, Index> matrix{
      n, indices(graph.first), indices(graph.links), indices(arrays), dense};
  eigen_amd::PermutationMatrix<eigen_amd::Dynamic, eigen_amd::Dynamic, Index> permutation{indices(pivots)};
  eigen_amd::internal::minimum_degree_ordering(matrix, permutation);
  sort_dense_rows(n, dense, degree, pivots, arrays, arrays + n);
}

// Eliminates vertices with at most one neighbour until none is left, which makes no fill. Such are the rows
// of bounds. Minimum degree can miss them, since it does not count dense neighbours. Returns how many there
// were.
HOT int peel_leaves(Graph graph, int* degree, int* pivots) {
  int count = 0;
  for (int v = 0; v < graph.n; v++) {
    if ((degree[v] = graph.degree(v)) <= 1) pivots[count++] = v;
  }
  for (int k = 0; k < count; k++) {
    const int v = pivots[k];
    degree[v] = PEELED;
    for (int p = graph.first[v]; p < graph.first[v + 1]; p++) {
      const int u = graph.links[p];
      if (degree[u] != PEELED && --degree[u] == 1) pivots[count++] = u;
    }
  }
  return count;
}

// Eliminates the vertices that only join two or three long rows, as the arcs of a transport problem do.
// Minimum degree would begin with them too, but would read those rows again for each. Returns how many there
// were.
HOT int contract_joints(Graph graph, int* degree, int* pivots) {
  int count = 0;
  for (int v = 0; v < graph.n; v++) {
    bool joint = degree[v] >= 0 && degree[v] <= JOINT_DEGREE;
    for (int p = graph.first[v]; joint && p < graph.first[v + 1]; p++) {
      const int u = graph.links[p];
      joint = u == v || degree[u] == PEELED || degree[u] >= LONG_ROW;
    }
    if (joint) degree[pivots[count++] = v] = CONTRACTED;
  }
  return count;
}

// The graph of the vertices in `kept`, after the others' elimination. `label` is a kept vertex's place in
// that list.
Graph remainder(Graph graph, int n, const int* kept, const int* label, Workspace& work) {
  int *seen = work.integers(n), *first = work.integers(n + 1), *links = work.integers(graph.first[graph.n]);
  fill(n, seen, -1);
  first[0] = 0;
  in_runs(n, [=](int v) {
    int end = first[v];
    const auto join = [&](int u) {
      if (u >= 0 && std::exchange(seen[u], v) != v) links[end++] = u;
    };
    for (int p = graph.first[kept[v]]; p < graph.first[kept[v] + 1]; p++) {
      const int u = graph.links[p];
      if (label[u] != CONTRACTED) join(label[u]);
      else
        for (int q = graph.first[u]; q < graph.first[u + 1]; q++) join(label[graph.links[q]]);
    }
    first[v + 1] = end;
  });
  return {n, first, links};
}

}  // namespace

EXPORT("orderingWorkspace") double ordering_workspace(double n, double entries) {
  return std::ceil((4 * entries + elbow_room(n, 2 * entries) + (AMD_ARRAYS + 6) * (n + 4)) / 2);
}

// `pivots` has room for n + 1.
EXPORT("order") void order(const Pattern* pattern, int* pivots, double* memory) {
  Workspace work{memory};
  const Graph graph = graph_of(*pattern, work);
  int *label = work.integers(graph.n), *kept = work.integers(graph.n), n = 0;
  pivots += peel_leaves(graph, label, pivots);
  pivots += contract_joints(graph, label, pivots);
  for (int v = 0; v < graph.n; v++) {
    if (label[v] >= 0) kept[label[v] = n++] = v;
  }
  const Graph rest = remainder(graph, n, kept, label, work);
  minimum_degree(rest, pivots, work);
  for (int k = 0; k < n; k++) pivots[k] = kept[pivots[k]];
}
