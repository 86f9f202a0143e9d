// Eigen's approximate minimum degree ordering, on memory from the caller.
//
// Eigen's own matrices need an allocator and would carry values. So the header is compiled in a namespace of
// its own, against the few members of them that it uses.
#pragma once

#include "view.h"

namespace eigen_amd {

// An int whose remainder is unsigned. The ordering's hash is a sum of indices, which wraps on large graphs.
struct __attribute__((may_alias)) Index {
  int value;

  Index() = default;
  Index(int value) : value(value) {}
  operator int() const { return value; }
  Index operator-(int other) const { return value - other; }
  Index operator-(Index other) const { return value - other.value; }
  Index operator+(int other) const { return int(unsigned(value) + other); }
  Index operator+(Index other) const { return *this + other.value; }
  Index& operator+=(int other) { return *this = *this + other; }
  Index& operator-=(int other) { return *this = *this - other; }
  Index& operator%=(int other) { return *this = int(unsigned(value) % other); }
  Index& operator++() { return *this += 1; }
  Index operator++(int) { return value++; }
  Index operator--(int) { return value--; }
};

constexpr int ColMajor = 0, Dynamic = -1;

template <class Scalar, int Layout, class StorageIndex>
struct SparseMatrix {
  int n;
  StorageIndex *first, *links, *workspace;
  // Rows with more entries are left to the end.
  int dense;

  int cols() const { return n; }
  int nonZeros() const { return first[n]; }
  void resizeNonZeros(int) {}
  StorageIndex* outerIndexPtr() { return first; }
  StorageIndex* innerIndexPtr() { return links; }
};

template <int Rows, int Columns, class StorageIndex>
struct PermutationMatrix {
  StorageIndex* pivots;

  void resize(int) {}
  void conservativeResize(int) {}
  PermutationMatrix& indices() { return *this; }
  StorageIndex* data() { return pivots; }
};

}  // namespace eigen_amd

#define Eigen eigen_amd
#define ei_declare_aligned_stack_constructed_variable(Type, name, size, buffer) Type* name = C.workspace
// The header's one root is in its limit for dense rows, 10 sqrt(n).
#define sqrt(n) (C.dense + 0.5) / 10
#include <Eigen/src/OrderingMethods/Amd.h>
#undef sqrt
#undef Eigen
