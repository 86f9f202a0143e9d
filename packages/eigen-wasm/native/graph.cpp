#include "graph.h"

HOT void fill(int n, int* x, int value) {
  for (int i = 0; i < n; i++) x[i] = value;
}

Graph graph_of(Pattern pattern, Workspace& work) {
  const int n = pattern.n, *start = pattern.start, *index = pattern.index;
  int *first = work.integers(n + 2), *links = work.integers(2 * pattern.entries() - n);
  int* next = first + 1;
  fill(2, first, 0);
  in_runs(n, [=](int j) {
    next[j + 1] = start[j + 1] - start[j];
    for (int p = start[j]; p < start[j + 1] - 1; p++) next[index[p] + 1]++;
  });
  for (int v = 0; v < n; v++) next[v + 1] += next[v];
  in_runs(n, [=](int j) {
    for (int p = start[j]; p < start[j + 1] - 1; p++) {
      links[next[j]++] = index[p];
      links[next[index[p]]++] = j;
    }
    links[next[j]++] = j;
  });
  return {n, first, links};
}

// FNV-1a over whole indices. The diagonal entries mark where the columns end.
EXPORT("patternHash") double pattern_hash(int entries, const int* index) {
  unsigned long long hash = 0xcbf29ce484222325;
  for (int p = 0; p < entries; p++) hash = (hash ^ unsigned(index[p])) * 0x100000001b3;
  return double(hash >> 11);
}
