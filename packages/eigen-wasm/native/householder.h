// Householder reflectors H = I - tau v v', where v[0] = 1.
#pragma once

#include "view.h"

// The most reflectors that are applied as one block.
constexpr int REFLECTOR_BLOCK = 48;

// Overwrites x with the v for which H x = (beta, 0, ..., 0), and returns beta.
double make_reflector(int n, double* x, double& tau);

// C = H_0 ... H_(k-1) C, or that product's transpose times C, for an m x n matrix C. The columns of V are the
// vectors, with zeros above the diagonal. Takes k n doubles of workspace.
void apply_reflectors(bool transposed, int m, int n, int k, View V, const double* tau, View C,
                      Workspace work);

// As in Backend. Takes min(m, REFLECTOR_BLOCK) (m + n) doubles of workspace.
void lq(int m, int n, View A, Workspace work);
