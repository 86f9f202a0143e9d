#pragma once

#include "view.h"

// The eigenvalues and eigenvectors of diag(d) + rho z z', where d strictly ascends, rho > 0 and z has no
// zeros. Entry i of each eigenvector goes to row place[i] of U. Takes 4 n doubles of workspace.
void solve_rank_one(int n, double* d, double* z, double rho, const int* place, double* values, View U,
                    Workspace work);
