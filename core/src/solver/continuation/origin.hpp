// Where labels come from. At the origin of the parameters the hole is spherical, so l is exact and
// the family is that of the fields that carry the mode. The overtones are found from the equations,
// and counted in order of damping. Each polarisation of the family has a ladder of its own, and the
// count runs through them all.
#pragma once

#include "continuation/mode_problem.hpp"

namespace carillon {

/// Throws if the overtones up to the one asked for cannot be told apart and counted.
[[nodiscard]] ModeState mode_at_origin(const Theory& theory, const ModeProblem& problem,
                                       const ParameterValues& origin);

}  // namespace carillon
