// Do the asymptotic factors fit the equations? If not, which field's is wrong, and how?
#pragma once

#include <string>

#include "soundness/patch.hpp"

namespace carillon::check {

enum class End { horizon, infinity };

struct FactorFinding {
  /// With its cure. Empty if the factors are right.
  std::string fault;
  Fit fit;
};

/// The options may add powers to the plugin's factors.
[[nodiscard]] FactorFinding examine_factors(const Specimen& specimen, End end, const Family& family,
                                            const SolverOptions& options = {});

/// False for a cosmological horizon so distant that rounding would spoil a patch there.
[[nodiscard]] bool is_within_reach(const Specimen& specimen, End end);

}  // namespace carillon::check
