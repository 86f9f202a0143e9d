// Cholesky factors of column-major matrices. Backend in @sdproj/linalg states what each one does.
#pragma once

#include "view.h"

bool cholesky(int n, View A);
void cholesky_inverse(int n, View L);
// Takes n doubles of workspace.
int pivoted_cholesky(int n, View A, int* pivots, double tolerance, Workspace work);
