#pragma once

#include "view.h"

constexpr int LANES = 8, LANE_PAIRS = LANES / 2;

// The same entry of several sparse sums that run side by side, so that one look at an index serves them all.
struct Lanes {
  Pair pairs[LANE_PAIRS];

  static Lanes zero() { return {{Pair{}, Pair{}, Pair{}, Pair{}}}; }
  double& operator[](int lane) { return reinterpret_cast<double*>(pairs)[lane]; }

  void add(double factor, const Lanes& x) {
    UNROLL for (int i = 0; i < LANE_PAIRS; i++) pairs[i] += both(factor) * x.pairs[i];
  }
  void add(const Lanes& x, const Lanes& y) {
    UNROLL for (int i = 0; i < LANE_PAIRS; i++) pairs[i] += x.pairs[i] * y.pairs[i];
  }
  // An assignment would become memory.copy, which is a slow call.
  void set(const Lanes& x) { UNROLL for (int i = 0; i < LANE_PAIRS; i++) pairs[i] = x.pairs[i]; }
};
