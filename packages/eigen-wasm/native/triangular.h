#pragma once

#include "view.h"

// A triangular matrix. Its other triangle is never read.
struct Triangle {
  View view;
  bool upper;

  Triangle transposed() const { return {view.transposed(), !upper}; }
  Triangle from(int i) const { return {view.from(i, i), upper}; }
};

inline Triangle lower(View L) { return {L, false}; }

enum class Action { MULTIPLY, SOLVE };

// B = B T or B T^-1, where B is m x n.
void apply_right(Action action, int m, int n, Triangle T, View B);

// B = T B or T^-1 B, where B is m x n.
inline void apply_left(Action action, int m, int n, Triangle T, View B) {
  apply_right(action, n, m, T.transposed(), B.transposed());
}
