#pragma once

#include "view.h"

enum class Part { ALL, LOWER };

// C = alpha A B + beta C, where C is m x n and A is m x k. With beta = 0, C is not read.
// One stride of each operand must be 1. For Part::LOWER it must be C's `down`.
void multiply(int m, int n, int k, double alpha, View A, View B, double beta, View C, Part part = Part::ALL);
