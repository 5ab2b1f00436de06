// Names a fault of the theory itself, when a result looks as if there may be one.
//
// A wrong background or factor leaves a residual that no resolution removes. So does a mode that is
// merely hard, so the theory is examined where nothing is: close to the origin of the parameters,
// with the same ones switched on.
#pragma once

#include <string>

#include "carillon/solve/solve.hpp"
#include "soundness/violation.hpp"

namespace carillon {

/// A root that is this accurate shows that its family's factors fit.
inline constexpr double trusted_error = 1e-7;

/// The fault and its cure; empty if none is certain. Only the label's family counts.
[[nodiscard]] std::string fault_near(const Theory& theory, const ModeLabel& label,
                                     const ParameterValues& point, const SolverOptions& options);

/// A sink that fails a doubtful row if the theory has such a fault, and passes the result on. It
/// refers to all its arguments.
[[nodiscard]] ModeSink with_diagnoses(const Theory& theory, const ModeLabel& label,
                                      const Track& track, const SolverOptions& options,
                                      const ModeSink& sink);

}  // namespace carillon
