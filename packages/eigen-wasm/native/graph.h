// The pattern of a symmetric matrix, and its graph.
#pragma once

#include "view.h"

// The upper triangle by columns. Each column ends with its diagonal entry.
struct Pattern {
  int n;
  const int *start, *index;

  int entries() const { return start[n]; }
};

// Vertex v's neighbours are links[first[v]] up to links[first[v + 1]], and v is among them.
struct Graph {
  int n;
  int *first, *links;

  int degree(int v) const { return first[v + 1] - first[v] - 1; }
};

// Both triangles of the pattern. The links come last in `work`, so that they can grow.
Graph graph_of(Pattern pattern, Workspace& work);

// Calls step(0) to step(n - 1) in short runs, so that the engine can optimize a long loop while it is under
// way.
template <class Step>
void in_runs(int n, const Step& step) {
  constexpr int RUN = 1024;
  const auto run = [&](int begin, int end) HOT {
    for (int i = begin; i < end; i++) step(i);
  };
  for (int begin = 0; begin < n; begin += RUN) run(begin, min(begin + RUN, n));
}

void fill(int n, int* x, int value);
