#pragma once

#include "view.h"

// As Backend's `eigen`, for one matrix with no padding.
bool symmetric_eigen(int n, View A, double* values, bool vectors, Workspace work);

// The doubles of workspace that it takes.
double eigen_workspace(int n, bool vectors);
