// Eigenproblems of a symmetric tridiagonal matrix of norm about 1, with diagonal d and subdiagonal e.
// The eigenvalues replace d, in no particular order, and e is destroyed. False means no convergence.
#pragma once

#include "view.h"

bool tridiagonal_values(int n, double* d, double* e);
bool tridiagonal_vectors(int n, double* d, double* e, View Q, Workspace work);

// The doubles of workspace that `tridiagonal_vectors` takes.
double tridiagonal_workspace(int n);

// Fills `order` so that keys[order[i]] ascends.
void sort_indices(int n, const double* keys, int* order);
