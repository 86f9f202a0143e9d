// Kernels that visit each entry once. Backend in @sdproj/linalg states what the first three do.
#pragma once

#include "view.h"

void combine(int n, double alpha, const double* A, double beta, const double* B, double* C);
double dot(int n, const double* A, const double* B);
void symmetrize(int n, View A);

// Copies the lower triangle to the upper.
void mirror_lower(int n, View A);
