// The files of --out that show the results: modes.h5, diagnostics.csv, report.html and figures/.
//
// Each function returns warnings about what it could not make, such as the plots when gnuplot is
// missing, and goes on with the rest. It throws StoreError if a file cannot be written, and
// Interrupted once a stop is requested. Work is spread over the calling thread's oneTBB arena.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "carillon/plan/plan.hpp"
#include "carillon/results/results.hpp"

namespace carillon {

struct ReportOptions {
  /// Gives a row with its expansion and solves, from any thread. Unset, `rows` must hold them.
  std::function<ModeResult(std::size_t row)> details{};
  /// Called after each row with the number finished, one call at a time.
  std::function<void(std::size_t done)> progress{};
  std::stop_token stop{};
  /// Whether to keep each row's fields and diagnostics in studies.bin, and take them from there.
  bool keep_studies = false;
};

/// Mode i at point j of the grid is rows[i * plan.grid.size() + j].
[[nodiscard]] Warnings report_modes(const std::filesystem::path& folder, const Plan& plan,
                                    std::span<const ModeResult> rows,
                                    const ReportOptions& options = {});

/// These two take one result for each point of the grid.
[[nodiscard]] Warnings report_spectrum(const std::filesystem::path& folder, const Plan& plan,
                                       std::span<const SpectrumResult> results);
[[nodiscard]] Warnings report_backgrounds(const std::filesystem::path& folder, const Plan& plan,
                                          std::span<const BackgroundResult> results);

}  // namespace carillon
