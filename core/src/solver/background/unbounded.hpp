// A hole with a cosmological horizon, in a coordinate that sends that horizon to infinity. With r_H
// and r_c the two radii,
//
//   x = r (r_c - r_H) / (r_c - r),
//
// which keeps r = 0 and the hole's horizon where they are, and tends to r as r_c grows. What lies
// beyond either horizon goes to x < r_H. So the solver treats such a hole like any other, and every
// "r" in it is this x.
#pragma once

#include <memory>

#include "carillon/interface/theory.hpp"

namespace carillon {

/// The hole itself, unless it offers a CosmologicalHorizon. The result then offers that too.
[[nodiscard]] std::unique_ptr<BlackHole> unbounded(std::unique_ptr<BlackHole> hole);

/// x - r_H at a real r - r_H, for a result of unbounded(). NaN from the cosmological horizon on.
[[nodiscard]] double unbounded_height(const BlackHole& hole, double height);

}  // namespace carillon
