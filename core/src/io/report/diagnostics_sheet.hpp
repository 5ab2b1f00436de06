#pragma once

#include <optional>
#include <span>
#include <string>

#include "carillon/diagnostics/diagnostics.hpp"
#include "carillon/writers/sheet.hpp"

namespace carillon {

/// The single numbers of a row's Diagnostics, which are cheap to keep for every row.
struct DiagnosticsSummary {
  std::optional<Resolution> resolution;
  std::optional<int> newton_steps;
  std::optional<double> residual_ratio;
  std::optional<int> rank_deficit;
  std::optional<double> resolution_change;
  std::optional<double> parity_dominance;
  std::optional<Splitting> splitting;
  std::string message;
};

[[nodiscard]] DiagnosticsSummary summarise(const Diagnostics& diagnostics);

/// The sheet refers to its arguments, which must outlive it.
[[nodiscard]] Sheet diagnostics_sheet(const Plan& plan, std::span<const ModeResult> rows,
                                      std::span<const DiagnosticsSummary> summaries);

}  // namespace carillon
