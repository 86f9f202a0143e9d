// Products of a matrix and a vector. Matrices are column-major with `stride` between columns.
#pragma once

#include "view.h"

// y += alpha A x for an m x k matrix, where x's entries lie `step` apart.
void add_columns(int m, int k, double alpha, const double* A, int stride, const double* x, int step,
                 double* y);

// y += alpha A' x for an m x k matrix, where y's entries lie `step` apart.
void add_dots(int m, int k, double alpha, const double* A, int stride, const double* x, double* y, int step);

// The vectors of workspace that symmetric_times takes.
constexpr int SYMMETRIC_PARTS = 8;

// y = A x for the symmetric matrix in A's lower triangle.
void symmetric_times(int n, const double* A, int stride, const double* x, double* y, Workspace work);

// x *= factor. A zero factor clears x, whatever it held.
void scale(int n, double factor, double* x);
