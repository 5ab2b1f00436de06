#include "carillon/run/run_modes.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <mutex>
#include <utility>

#include "carillon/run/threads.hpp"
#include "carillon/solve/solve.hpp"

namespace carillon {

std::vector<ModeResult> run_modes(const Plan& plan, const RunOptions& options,
                                  const ProgressCallback& progress) {
  const std::vector<Track> tracks = split_into_tracks(plan.theory->description(), plan.grid);
  std::vector<ModeResult> rows(plan.modes.size() * plan.grid.size());
  Progress now{.total = rows.size()};
  std::mutex mutex;
  if (progress) {
    progress(now);
  }
  const auto solve = [&](std::size_t job) {
    const std::size_t mode = job / tracks.size();
    const auto sink = [&](std::size_t point, ModeResult result) {
      if (!options.keep_details) {
        result.expansion = Expansion();
        result.solves = std::vector<SolveRecord>();
      }
      const std::scoped_lock lock(mutex);
      rows[mode * plan.grid.size() + point] = std::move(result);
      ++now.done;
      if (progress) {
        progress(now);
      }
    };
    tbb::this_task_arena::isolate([&] {
      solve_track(*plan.theory, plan.modes[mode], tracks[job % tracks.size()], plan.solver,
                  plan.shift, sink, options.stop);
    });
  };
  with_threads(options.threads, [&] {
    tbb::parallel_for(std::size_t{0}, plan.modes.size() * tracks.size(), solve);
  });
  if (now.done < now.total) {
    throw Interrupted("stopped before the last row");
  }
  return rows;
}

}  // namespace carillon
