// The exact spectrum of tests/plugins/two_wells.cpp.
#pragma once

#include <cmath>

#include "carillon/solve/requests.hpp"

namespace carillon::testing {

/// With any coupling the two branches avoid each other, so "shallow" stays the lower.
[[nodiscard]] inline Complex two_wells_frequency(const ModeLabel& label, double turn,
                                                 double coupling) {
  const double gap = std::hypot(1 - 2 * turn, coupling);
  const double depth = 2 + 2 * turn + (label.family == "shallow" ? -gap : gap);
  return label.m * turn / 10 +
         0.25 * Complex(std::sqrt(label.l * (label.l + 1) + depth - 0.25), -label.n - 0.5);
}

}  // namespace carillon::testing
