// Eigen, on emscripten's translation of SSE2 to WebAssembly SIMD.
#pragma once

#define EIGEN_MPL2_ONLY
#define EIGEN_NO_IO
#define EIGEN_DONT_PARALLELIZE
#include <Eigen/src/Core/util/Macros.h>
// Taking the compiler for GCC, Eigen would emit x86 assembly.
#undef EIGEN_COMP_GNUC
#define EIGEN_COMP_GNUC 0
#include <Eigen/Eigenvalues>

// Only maps are used, because this module has no allocator.
using Vector = Eigen::Map<Eigen::VectorXd>;
using Array = Eigen::Map<Eigen::ArrayXd>;
