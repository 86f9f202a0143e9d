#pragma once

#include "elimination-tree.h"
#include "ldl.h"

// Lists, in order, ranges of whole subtrees and supernodes with no count above `tallest`. Returns how many.
// `leader` has the first column of each column's supernode.
int choose_subtrees(int n, EliminationTree tree, const int* leader, int tallest, Range* ranges,
                    Workspace room);
