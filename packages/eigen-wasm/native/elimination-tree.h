#pragma once

#include "graph.h"

// Columns are numbered in the order of elimination.
struct EliminationTree {
  // The column of each of the matrix's rows.
  int* rank;
  // -1 for a root.
  int* parent;
  // The nonzeros of L below the diagonal.
  int* count;
};

// The integers of workspace for each vertex: three for the result, and four that are free again afterwards.
constexpr int TREE_ARRAYS = 7;

// Also rearranges `pivots`, with no change in fill, so that each subtree is a range of columns and the child
// with the most nonzeros comes just before its parent.
EliminationTree elimination_tree(Graph graph, int* pivots, Workspace& work);
