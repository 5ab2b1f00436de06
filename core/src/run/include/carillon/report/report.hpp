// The files of --out that show the results: modes.h5, diagnostics.csv, report.html and figures/.
//
// Each function returns warnings about what it could not make, such as the plots when gnuplot is
// missing, and goes on with the rest. It throws StoreError if a file cannot be written, and
// Interrupted once a stop is requested. Work is spread over the calling thread's oneTBB arena.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "carillon/fields/eigenfunction.hpp"
#include "carillon/plan/plan.hpp"
#include "carillon/results/results.hpp"
#include "carillon/store/fingerprint.hpp"
#include "carillon/writers/sheet.hpp"

namespace carillon {

/// Receives what [fit], [fields] and [diagnostics] ask for, one call at a time.
class StudyListener {
 public:
  virtual ~StudyListener() = default;

  /// The text of fits.json.
  virtual void fits(const std::string& json) = 0;
  /// For each row that has them, in order. The two numbers are its Eigenfunction's.
  virtual void fields(std::size_t row, const Reconstruction& sample, double horizon_radius,
                      double error) = 0;
  /// The sheet does not outlive the call.
  virtual void diagnostics(const Sheet& sheet) = 0;
};

struct ReportOptions {
  /// Gives a row with its expansion and solves, from any thread. Unset, `rows` must hold them.
  std::function<ModeResult(std::size_t row)> details{};
  /// Called after each row with the number finished, one call at a time.
  std::function<void(std::size_t done)> progress{};
  std::stop_token stop{};
  /// If set, to the OutputDirectory's, each row's fields and diagnostics are kept in studies.bin
  /// and taken from there. It is not taken afresh, since the plugin's file may have changed.
  std::optional<Fingerprint> studies_of{};
  StudyListener* listener = nullptr;
};

/// Mode i at point j of the grid is rows[i * plan.grid.size() + j].
[[nodiscard]] Warnings report_modes(const std::filesystem::path& folder, const Plan& plan,
                                    std::span<const ModeResult> rows,
                                    const ReportOptions& options = {});

/// Works out the fields and diagnostics for the listener alone, and writes nothing.
[[nodiscard]] Warnings study_modes(const Plan& plan, std::span<const ModeResult> rows,
                                   const ReportOptions& options);

/// These two take one result for each point of the grid.
[[nodiscard]] Warnings report_spectrum(const std::filesystem::path& folder, const Plan& plan,
                                       std::span<const SpectrumResult> results);
[[nodiscard]] Warnings report_backgrounds(const std::filesystem::path& folder, const Plan& plan,
                                          std::span<const BackgroundResult> results);

}  // namespace carillon
