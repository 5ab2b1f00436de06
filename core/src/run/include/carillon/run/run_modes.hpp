// Every row of a plan, over threads:
//
//   const std::vector<ModeResult> rows = run_modes(plan, {.threads = 4}, [](const Progress& now) {
//     std::cerr << now.done << " of " << now.total << '\r';
//   });
#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <stop_token>
#include <vector>

#include "carillon/plan/plan.hpp"
#include "carillon/results/results.hpp"

namespace carillon {

class Checkpoint;
class Cluster;

struct RunOptions {
  /// Zero: one for each core that the process may use.
  int threads = 0;
  /// Whether the rows returned hold `expansion` and `solves`, which are most of their size. A
  /// checkpoint stores them either way, so a writer can read them back one row at a time.
  bool keep_details = false;
  /// If set, each new row is added to it at once. The rows that it holds are not solved again, but
  /// for those that failed in another release or for lack of memory.
  Checkpoint* checkpoint = nullptr;
  /// If set, all its processes make the same call and share the tracks. The leader gets the rows
  /// and the progress, and the others nothing.
  Cluster* cluster = nullptr;
  std::stop_token stop{};
};

struct Progress {
  /// Finished rows, the resumed ones included.
  std::size_t done = 0;
  std::size_t total = 0;
  /// Rows taken from the checkpoint.
  std::size_t resumed = 0;
};

/// Called once before the first solve, then after each row: from any thread, one call at a time.
using ProgressCallback = std::function<void(const Progress&)>;

/// A stop was requested before the last row was finished.
class Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Mode i at point j of the grid is row i * plan.grid.size() + j, whatever the threads.
/// Throws Interrupted, and passes on what the checkpoint or the callback throws.
[[nodiscard]] std::vector<ModeResult> run_modes(const Plan& plan, const RunOptions& options = {},
                                                const ProgressCallback& progress = {});

/// Likewise, with one row for each point of the grid.
[[nodiscard]] std::vector<BackgroundResult> run_backgrounds(const Plan& plan,
                                                            const RunOptions& options = {},
                                                            const ProgressCallback& progress = {});
[[nodiscard]] std::vector<SpectrumResult> run_spectra(const Plan& plan,
                                                      const RunOptions& options = {},
                                                      const ProgressCallback& progress = {});

}  // namespace carillon
