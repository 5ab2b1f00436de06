// All that `carillon run`, `spectrum` and `background` do between reading a plan and printing:
//
//   const Plan plan = read_plan("sweep.toml");
//   const Completed<ModeResult> done = carry_out_modes(plan, {.out = "sweep"});
//   write_sheet(std::cout, modes_sheet(plan, done.rows), Format::table);
//
// They throw InputError if the folder is in use or belongs to another run, StoreError if it cannot
// be written, and Interrupted once a stop is requested. The same call then resumes.
#pragma once

#include <filesystem>
#include <functional>
#include <stop_token>
#include <string>
#include <vector>

#include "carillon/plan/plan.hpp"
#include "carillon/run/findings.hpp"
#include "carillon/run/run_modes.hpp"

namespace carillon {

class StudyListener;

enum class Stage {
  verifying,  ///< Putting the rows of another build of the plugin through this one.
  solving,
  archiving,  ///< Working out fields and diagnostics, and writing modes.h5.
};

/// The callbacks come from any thread, one at a time.
struct CarryOutOptions {
  /// The output folder. Empty, nothing is stored.
  std::filesystem::path out{};
  /// These four are as in RunOptions.
  int threads = 0;
  bool keep_details = false;
  Cluster* cluster = nullptr;
  std::stop_token stop{};

  /// Hears each of Completed::warnings as it arises.
  std::function<void(const std::string&)> warning{};
  /// Hears what is no cause for concern, such as that a run resumes.
  std::function<void(const std::string&)> note{};
  std::function<void(Stage, const Progress&)> progress{};
  /// If set, it gets the fits, fields and diagnostics, with or without a folder.
  StudyListener* listener = nullptr;
};

/// Empty in every process of a cluster but the leader.
template <class Result>
struct Completed {
  /// In the order of run_modes.
  std::vector<Result> rows;
  /// About the input, the machine and the files.
  Warnings warnings;
  /// About the rows.
  Findings findings;
};

[[nodiscard]] Completed<ModeResult> carry_out_modes(const Plan& plan,
                                                    const CarryOutOptions& options = {});
[[nodiscard]] Completed<SpectrumResult> carry_out_spectra(const Plan& plan,
                                                          const CarryOutOptions& options = {});
[[nodiscard]] Completed<BackgroundResult> carry_out_backgrounds(
    const Plan& plan, const CarryOutOptions& options = {});

}  // namespace carillon
