// From an ordering to the layout of the factor: first its sizes, and then, in memory of those sizes, its
// rows.
#include "ldl-subtrees.h"
#include "threads.h"

namespace {

// A column joins a supernode while at most this share of the supernode's entries are stored zeros.
constexpr double MOST_ZEROS = 0.15;
// Narrower or smaller supernodes are faster as thin columns.
constexpr int LEAST_WIDTH = 4, LEAST_AREA = 128;
// Each has its own scratch memory.
constexpr int MOST_THREADS = 16;
// Workers cannot call the host's product, and longer columns gain more from it than from a thread.
constexpr int HOSTED_COUNT = 100;

// What the first step leaves to the second, at the start of the workspace.
struct Analysis {
  Graph graph;
  EliminationTree tree;
  // The first column of each column's supernode, and n after the last.
  int* leader;
  Workspace rest;

  int end_of(int first) const {
    int end = first + 1;
    while (leader[end] == first) end++;
    return end;
  }
  int height(int first, int end) const { return end - first + tree.count[end - 1]; }
};

constexpr int ANALYSIS_DOUBLES = divide_up(sizeof(Analysis), sizeof(double));

// Where the relaxed supernode that starts at this column ends.
int relaxed_end(int n, EliminationTree tree, int first) {
  double nonzeros = tree.count[first] + 1;
  int end = first + 1;
  for (; end < n && end - first < MAX_WIDTH && tree.parent[end - 1] == end; end++) {
    const double width = end + 1 - first;
    nonzeros += tree.count[end] + 1;
    if (nonzeros < (1 - MOST_ZEROS) * width * (tree.count[end] + (width + 1) / 2)) break;
  }
  return end;
}

HOT void find_supernodes(const Analysis& a) {
  const int n = a.graph.n;
  for (int first = 0; first < n;) {
    const int end = relaxed_end(n, a.tree, first), width = end - first;
    if (width >= LEAST_WIDTH && double(width) * a.height(first, end) >= LEAST_AREA) {
      fill(width, a.leader + first, first);
      first = end;
    } else {
      for (; first < end; first++) a.leader[first] = first;
    }
  }
  a.leader[n] = n;
}

HOT LdlSizes measure(const Analysis& a) {
  LdlSizes sizes{};
  for (int j = 0; j < a.graph.n; j++) {
    const double count = a.tree.count[j];
    sizes.nonzeros += count;
    sizes.flops += count * (count + 2);
    if (a.leader[j + 1] == a.leader[j]) continue;
    const double width = j + 1 - a.leader[j], height = width + count;
    sizes.values += width * height;
    sizes.rows += height;
    sizes.sources += count;
    sizes.panels += width > 1;
    sizes.height = max(sizes.height, height);
    sizes.area = max(sizes.area, width * height);
  }
  return sizes;
}

// By first column: a supernode's name in `sources`, its parent's first column, and where its next row goes.
struct Growing {
  int *name, *parent, *next;
};

// Gives each supernode its place, with its own columns as its first rows.
HOT void place_supernodes(Ldl& ldl, const Analysis& a, Growing nodes) {
  const int n = a.graph.n;
  ldl.thin[0] = 0;
  for (int j = 0; j < n; j++) {
    const bool thin = a.leader[j] == j && a.leader[j + 1] != j;
    ldl.thin[j + 1] = ldl.thin[j] + (thin ? a.tree.count[j] + 1 : 0);
  }
  int panels = 0, rows = ldl.thin[n], values = rows;
  for (int first = 0, end; first < n; first = end) {
    end = a.end_of(first);
    const int width = end - first, height = a.height(first, end), parent = a.tree.parent[end - 1];
    nodes.name[first] = width == 1 ? first : ~panels;
    nodes.parent[first] = parent < 0 ? n : a.leader[parent];
    nodes.next[first] = width == 1 ? ldl.thin[first] : rows;
    for (int j = first; j < end; j++) ldl.rows[nodes.next[first]++] = j;
    if (width == 1) continue;
    ldl.panels[panels++] = {first, width, height, ldl.rows + rows, ldl.values + values};
    rows += height;
    values += width * height;
  }
  ldl.panels[ldl.panel_count = panels] = {n, 0, 0, ldl.rows + rows, ldl.values + values};
}

// Row k of L lies on the paths of the tree from the matrix's entries in that row up to k.
void list_rows(const Ldl& ldl, const Analysis& a, Growing nodes) {
  ldl.source_start[0] = 0;
  in_runs(a.graph.n, [&ldl, a, nodes](int k) {
    const int target = a.leader[k], v = ldl.pivots[k];
    int *rows = ldl.rows, sources = ldl.source_start[k];
    for (int p = a.graph.first[v], end = a.graph.first[v + 1]; p < end; p++) {
      for (int s = a.leader[a.tree.rank[a.graph.links[p]]]; s < target; s = nodes.parent[s]) {
        const int last = rows[nodes.next[s] - 1];
        if (last == k) break;
        if (last < target) ldl.sources[sources++] = nodes.name[s];
        rows[nodes.next[s]++] = k;
      }
    }
    ldl.source_start[k + 1] = sources;
  });
}

void find_destinations(const Ldl& ldl, const Analysis& a, const int* name) {
  const Pattern K = ldl.pattern;
  in_runs(K.n, [&ldl, a, K, name](int j) {
    for (int p = K.start[j]; p < K.start[j + 1]; p++) {
      const auto [column, row] = std::minmax(a.tree.rank[K.index[p]], a.tree.rank[j]);
      const int s = name[a.leader[column]];
      const Supernode node = s >= 0 ? ldl.column(s) : ldl.panels[~s];
      const int place = std::lower_bound(node.rows, node.rows + node.height, row) - node.rows;
      // Unsigned, since the factor may span more than 2 GiB.
      const uintptr_t address = uintptr_t(&node.view()(place, column - node.first));
      ldl.destination[p] = (address - uintptr_t(ldl.values)) / sizeof(double);
    }
  });
}

}  // namespace

EXPORT("analysisWorkspace") double analysis_workspace(double n, double entries) {
  return ANALYSIS_DOUBLES + entries + std::ceil((TREE_ARRAYS + 1) * (n + 4) / 2);
}

EXPORT("ldlBytes") int ldl_bytes() { return sizeof(Ldl); }

EXPORT("ldlAnalyse") void ldl_analyse(Ldl* ldl, LdlSizes* sizes, bool hosted, double* memory) {
  Workspace work{memory + ANALYSIS_DOUBLES};
  Analysis& a = *reinterpret_cast<Analysis*>(memory);
  a.graph = graph_of(ldl->pattern, work);
  a.tree = elimination_tree(a.graph, ldl->pivots, work);
  a.leader = work.integers(a.graph.n + 1);
  a.rest = work;
  find_supernodes(a);
  *sizes = measure(a);
  const int n = a.graph.n, threads = min(threads_for(sizes->flops / 8 + sizes->values), MOST_THREADS);
  ldl->subtree_count =
      threads > 1 ? choose_subtrees(n, a.tree, a.leader, hosted ? HOSTED_COUNT : n, ldl->subtrees, work) : 0;
  ldl->threads = max(1, min(threads, ldl->subtree_count));
}

// `memory` is as ldlAnalyse left it.
EXPORT("ldlLayOut") void ldl_lay_out(Ldl* ldl, double* memory) {
  Analysis a = *reinterpret_cast<Analysis*>(memory);
  const int n = a.graph.n;
  const Growing nodes{a.rest.integers(n), a.rest.integers(n), a.rest.integers(n)};
  place_supernodes(*ldl, a, nodes);
  list_rows(*ldl, a, nodes);
  find_destinations(*ldl, a, nodes.name);
}
