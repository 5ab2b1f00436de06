// The stationary hole of an action.
#pragma once

#include <vector>

#include "variation/varied_theory.hpp"

namespace carillon::sdk {

struct StationaryHole {
  Tensor metric{2};
  /// One for each member of the theory.
  std::vector<Tensor> fields;
};

/// Kerr's hole, with an unknown function for whatever the equations then source, and again for
/// what those source. It places the horizon. `symmetric` is the result of choose_parities.
[[nodiscard]] StationaryHole grow_hair(const VariedTheory& theory, bool symmetric);

/// Throws Unsupported unless a hole in closed form solves the equations.
void require_solution(const VariedTheory& theory, const StationaryHole& hole);

}  // namespace carillon::sdk
