// What the commands have in common: rows that are solved a job at a time, on any thread of any
// process. Rows pass through here encoded, so they are the same wherever they were solved.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "carillon/run/run_modes.hpp"
#include "carillon/store/checkpoint.hpp"

namespace carillon {

/// Points of one track, for one pass over the grid. Its rows are pass * Workload::points + point.
struct Job {
  std::uint64_t pass = 0;
  std::vector<std::uint64_t> points;
  /// The error to aim at, over the tolerance.
  double share = 1;
};

using RowSink = std::function<void(std::size_t row, const std::string& encoded)>;

/// Decides the jobs of a group of points in rounds, from the rows of the rounds before. It lives in
/// the leading process, and gets one call at a time.
class Planner {
 public:
  virtual ~Planner() = default;

  /// Called at first, and then whenever the last jobs' rows have all been noted. After the first
  /// call, a row that needs no job may go to the sink. With no more jobs, all must be finished.
  [[nodiscard]] virtual std::vector<Job> next_jobs(const RowSink& sink) = 0;
  virtual void note(std::size_t row, const std::string& encoded) = 0;
};

struct Workload {
  /// How often the grid is covered: once for each mode, say.
  std::size_t passes = 1;
  std::size_t points = 0;
  /// Each point is in one track, which is one job. With `plan`, these are its groups of points.
  std::vector<std::vector<std::size_t>> tracks{};
  /// Processes work together only if their keys agree.
  std::uint64_t key = 0;

  /// Called from several threads at once.
  std::function<void(const Job&, const RowSink&, const std::stop_token&)> solve{};
  /// If set, it gets the unfinished points of each group, in each pass.
  std::function<std::unique_ptr<Planner>(const Job&)> plan{};
  /// Receives each row once, resumed or new, one call at a time and in the leading process only.
  RowSink keep{};
  /// Encodes a row of the checkpoint as a new one would be. Unset for one to be solved again.
  std::function<std::optional<std::string>(std::size_t row, const StoredRow&)> revive =
      [](std::size_t /*row*/, const StoredRow& stored) { return stored.bytes; };
};

/// Throws as run_modes does.
void run_workload(const Workload& workload, const RunOptions& options,
                  const ProgressCallback& progress);

}  // namespace carillon
