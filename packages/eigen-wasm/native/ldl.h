// The layout of a sparse LDL' factor.
//
// Runs of columns with much the same rows are dense panels. Every other column is thin: it is stored by
// itself, as a panel of width 1 would be. D lies on L's diagonal.
#pragma once

#include "graph.h"

// Wider supernodes are cut, since half of a panel's diagonal block is unused.
constexpr int MAX_WIDTH = 256;

// A panel or a thin column. Its rows rise, from its own columns on, and its values lie column after column.
struct Supernode {
  int first, width, height;
  int* rows;
  double* values;

  int end() const { return first + width; }
  View view() const { return column_major(values, height); }
};

struct Range {
  int begin, end;
};

constexpr int MAX_SUBTREES = 512;

// src/sparse-ldl.ts allocates every array, and lists them in the same order.
struct Ldl {
  Pattern pattern;
  const double* entries;
  const signed char* signs;
  int* pivots;
  // Where each entry of the matrix goes in `values`.
  int* destination;
  // Thin column j lies from thin[j] up to thin[j + 1] in both `rows` and `values`. The panels follow them.
  int* thin;
  // The supernodes that update column j's are listed in `sources`, from source_start[its first column] up to
  // source_start[its end]: a thin one by its column, and a panel by the complement of its index.
  int* source_start;
  // A vector for solves, and each source's next row during a factorization.
  double* vector;
  int* sources;
  int* rows;
  // After the last comes an empty one at column n.
  Supernode* panels;
  double* values;
  // The analysis sets the rest.
  int panel_count;
  // Ranges of columns that need no others, and the threads that share them.
  int threads, subtree_count;
  Range subtrees[MAX_SUBTREES];

  // The columns between subtree s and the one before it. Past the last subtree, the rest.
  Range before_subtree(int s) const {
    return {s > 0 ? subtrees[s - 1].end : 0, s < subtree_count ? subtrees[s].begin : pattern.n};
  }
  // The first panel from column j on.
  const Supernode* panel_from(int j) const {
    return std::partition_point(panels, panels + panel_count,
                                [=](const Supernode& p) { return p.first < j; });
  }
  Supernode column(int j) const { return {j, 1, thin[j + 1] - thin[j], rows + thin[j], values + thin[j]}; }
};

// What the analysis finds, for src/sparse-ldl.ts. Doubles, since the factor may be far too large to store.
struct LdlSizes {
  double nonzeros, flops, values, rows, sources, panels, height, area;
};
