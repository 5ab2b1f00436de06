// How much arithmetic one row may take before the solver gives up on it.
#pragma once

#include "continuation/mode_problem.hpp"

namespace carillon {

/// In the units of algebra/work.hpp, for following the mode to the row and refining it there.
[[nodiscard]] double allowance_for(const ModeProblem& problem, const Hole& hole);

/// What a solve is expected to take, given one with another number of unknowns.
[[nodiscard]] double expected_work(const NewtonResult& known, int unknowns);

/// Ends a message about the allowance.
inline constexpr const char* cure_for_allowance = "raise effort in [solver] to go on";

}  // namespace carillon
