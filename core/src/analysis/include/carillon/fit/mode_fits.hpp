// The fits that [fit] asks for:
//
//   write_atomically(folder / "fits.json", fits_json(plan, fit_modes(plan, rows)));
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "carillon/fit/curve_fit.hpp"
#include "carillon/plan/plan.hpp"
#include "carillon/results/results.hpp"

namespace carillon {

enum class FittedQuantity { omega, shift };

struct ModeFit {
  ModeLabel label;
  FittedQuantity quantity = FittedQuantity::omega;
  /// The values of the other parameters. The entry of the fitted one means nothing.
  ParameterValues fixed{};
  /// The rows that went into the fit: all but those with no value.
  std::size_t points = 0;
  /// Unset if there is no fit.
  std::optional<CurveFit> curve{};
  /// Why there is none, how many rows are missing, and the first warning of a row.
  std::string message{};
};

/// One fit for each mode, each value of the other parameters and each quantity, in that order.
/// `rows` are those of run_modes. Empty if the plan asks for no fit.
[[nodiscard]] std::vector<ModeFit> fit_modes(const Plan& plan, std::span<const ModeResult> rows);

/// The text of fits.json, which docs/reference/files.md describes. The plan must ask for a fit.
[[nodiscard]] std::string fits_json(const Plan& plan, std::span<const ModeFit> fits);

}  // namespace carillon
