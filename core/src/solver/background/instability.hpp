// A quick test for the commonest instability: that of a scalar with a negative square of its mass.
//
// Let K u + V u = 0 be the stationary, axisymmetric equation of a field that is coupled to no
// other, where V is its term with no derivative. K alone has no solution that is regular and falls
// off. If K + tau V has one for some tau < 1, a mode has passed through omega = 0 on the way to tau
// = 1, and now grows. The test says nothing of coupled fields, or of modes that oscillate as they
// grow.
#pragma once

#include <string>

#include "background/hole.hpp"

namespace carillon {

/// A warning for results on this hole; empty if the test finds nothing.
[[nodiscard]] std::string instability_of(const Hole& hole);

/// The same for a hole between two that were tested, from the messages of their rows.
[[nodiscard]] std::string instability_between(const std::string& left, const std::string& right);

}  // namespace carillon
