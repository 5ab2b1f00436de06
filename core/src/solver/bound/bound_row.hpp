// From a bound state that has been followed to its row. Im omega may be a millionth of omega, or
// far less, and is what users want, so the solves aim at a share of it and give it its own error.
#pragma once

#include "continuation/mode_problem.hpp"

namespace carillon {

/// `tracked` is on a hole of the BoundTheory. Throws if the frequency does not settle.
[[nodiscard]] ModeResult finish_bound_state(const ModeProblem& problem, const ModeState& tracked);

}  // namespace carillon
