// The figures of how far the couplings move each mode, which those of omega itself hide.
#pragma once

#include <optional>

#include "report/mode_figures.hpp"

namespace carillon {

/// Both are empty if no coupling is on.
struct Baselines {
  /// Each point of the grid, with its couplings off.
  std::vector<ParameterValues> points;
  /// For each row, its mode's frequency there, if it has one.
  std::vector<std::optional<Complex>> omegas;
};

[[nodiscard]] Figures departure_figures(const Plan& plan, std::span<const ModeResult> rows,
                                        const Baselines& baselines);

}  // namespace carillon
