// The columns of each command's results. A sheet refers to its arguments, which must outlive it.
#pragma once

#include <span>
#include <string_view>

#include "carillon/plan/plan.hpp"
#include "carillon/results/results.hpp"
#include "carillon/writers/sheet.hpp"

namespace carillon {

/// Mode i at point j of the grid is results[i * plan.grid.size() + j].
[[nodiscard]] Sheet modes_sheet(const Plan& plan, std::span<const ModeResult> results);

/// These two take one result for each point of the grid.
[[nodiscard]] Sheet spectrum_sheet(const Plan& plan, std::span<const SpectrumResult> results);
[[nodiscard]] Sheet background_sheet(const Plan& plan, std::span<const BackgroundResult> results);

/// The word in the `status` column.
[[nodiscard]] std::string_view status_name(Status status);

}  // namespace carillon
