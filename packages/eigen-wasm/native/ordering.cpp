// The fill-reducing ordering.
#include "eigen-amd.h"
#include "graph.h"

namespace {

// What Eigen takes: room after the links, and eight integers for each vertex and one more.
double elbow_room(double n, double links) { return links / 5 + 2 * n; }
constexpr int AMD_ARRAYS = 8;

// Eigen leaves the dense rows to the end as they come. The sparsest first is what minimum degree would begin with.
void sort_dense_rows(int n, const int* degree, int* pivots, int* next, int* head) {
  const int dense = max(16, int(10 * std::sqrt(double(n))));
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
  const int n = graph.n;
  work.integers(int(elbow_room(n, graph.first[n])));
  int *degree = work.integers(n), *arrays = work.integers(AMD_ARRAYS * (n + 1));
  for (int v = 0; v < n; v++) degree[v] = graph.degree(v);
  const auto indices = [](int* array) { return reinterpret_cast<Index*>(array); };
  eigen_amd::SparseMatrix<void, eigen_amd::ColMajor, Index> matrix{n, indices(graph.first), indices(graph.links),
                                                                   indices(arrays)};
  eigen_amd::PermutationMatrix<eigen_amd::Dynamic, eigen_amd::Dynamic, Index> permutation{indices(pivots)};
  eigen_amd::internal::minimum_degree_ordering(matrix, permutation);
  sort_dense_rows(n, degree, pivots, arrays, arrays + n);
}

}  // namespace

EXPORT("orderingWorkspace") double ordering_workspace(double n, double entries) {
  return std::ceil((2 * entries + elbow_room(n, 2 * entries) + (AMD_ARRAYS + 2) * (n + 4)) / 2);
}

EXPORT("order") void order(const Pattern* pattern, int* pivots, double* memory) {
  Workspace work{memory};
  const Graph graph = graph_of(*pattern, work);
  minimum_degree(graph, pivots, work);
}
