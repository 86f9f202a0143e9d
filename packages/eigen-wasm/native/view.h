// The vocabulary of every kernel: strided matrices, SIMD pairs and workspace.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#define EXPORT(name) extern "C" __attribute__((export_name(name)))
#define UNROLL _Pragma("clang loop unroll(full)")
// Engines optimize a function between its calls, never during one. So a hot loop gets a function of its own.
#define HOT __attribute__((noinline))

using std::max;
using std::min;

// A matrix without its size. Either stride may be negative.
struct View {
  double* data;
  int down, across;

  double& operator()(int i, int j) const { return data[i * down + j * across]; }
  View from(int i, int j) const { return {&(*this)(i, j), down, across}; }
  View transposed() const { return {data, across, down}; }
};

inline View column_major(double* data, int rows) { return {data, 1, rows}; }

using Pair = double __attribute__((vector_size(16), aligned(8), may_alias));

inline Pair& pair_at(double* data) { return *reinterpret_cast<Pair*>(data); }
inline Pair pair_at(const double* data) { return *reinterpret_cast<const Pair*>(data); }
inline Pair both(double value) { return Pair{value, value}; }
inline double total(Pair pair) { return pair[0] + pair[1]; }

constexpr int divide_up(int a, int b) { return (a + b - 1) / b; }
constexpr int round_up(int a, int b) { return divide_up(a, b) * b; }

// Where a recursion splits an order above 8, so that the first part is whole tiles.
constexpr int first_half(int n) { return round_up(n / 2, 8); }

// Memory from the caller. Passed by value, so what a function takes is free again when it returns.
struct Workspace {
  double* next;

  double* doubles(int count) { return (next += count) - count; }
  int* integers(int count) { return reinterpret_cast<int*>(doubles(divide_up(count, 2))); }
};

inline void copy(int m, int n, View from, View to) {
  for (int j = 0; j < n; j++) {
    for (int i = 0; i < m; i++) to(i, j) = from(i, j);
  }
}
