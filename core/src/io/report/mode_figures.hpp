// The figures of `carillon run`.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "carillon/plan/naming.hpp"
#include "carillon/plan/plan.hpp"
#include "plot/figure.hpp"
#include "report/diagnostics_sheet.hpp"
#include "report/row_study.hpp"

namespace carillon {

using Figures = std::vector<plot::Figure>;

// Over all rows.

[[nodiscard]] Figures frequency_figures(const Plan& plan, std::span<const ModeResult> rows);
[[nodiscard]] Figures error_figures(const Plan& plan, std::span<const ModeResult> rows);
[[nodiscard]] Figures diagnostic_sweep_figures(const Plan& plan, std::span<const ModeResult> rows,
                                               std::span<const DiagnosticsSummary> summaries);

// Of the featured rows.

[[nodiscard]] Figures decay_figures(const Plan& plan, std::span<const RowStudy> featured);
[[nodiscard]] Figures diagnostic_row_figures(const Plan& plan, const RowStudy& row);
[[nodiscard]] Figures field_figures(const Plan& plan, const RowStudy& row);

/// How far above the horizon the pictures of a mode reach: about two wavelengths.
[[nodiscard]] double picture_extent(const ModeResult& mode);

}  // namespace carillon
