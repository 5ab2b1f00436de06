// carillon background FILE
#include <optional>

#include "carillon/plan/naming.hpp"
#include "carillon/run/threads.hpp"
#include "carillon/solve/solve.hpp"
#include "carillon/store/output_directory.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "program/commands.hpp"
#include "program/console.hpp"
#include "program/findings.hpp"
#include "program/in_and_out.hpp"

namespace carillon {
namespace {

std::vector<BackgroundResult> solve(const Plan& plan, const Options& options) {
  ProgressLine line(options, "points");
  std::vector<BackgroundResult> results(plan.grid.size());
  std::size_t done = 0;
  line.show(done, results.size());
  const BackgroundSink keep = [&](std::size_t index, BackgroundResult result) {
    add_caution(result.message, *plan.theory, plan.grid[index]);
    results[index] = std::move(result);
    line.show(++done, results.size());
  };
  with_threads(options.threads, [&] {
    for (const Track& track : split_into_tracks(plan.theory->description(), plan.grid)) {
      solve_backgrounds(*plan.theory, track, plan.solver, keep);
    }
  });
  return results;
}

ExitStatus review(const Plan& plan, const Options& options,
                  const std::vector<BackgroundResult>& results) {
  Findings findings(options);
  for (std::size_t i = 0; i < results.size(); ++i) {
    findings.add("the background at " + point_name(plan.theory->description(), plan.grid[i]),
                 results[i].status, results[i].message);
  }
  return findings.conclude();
}

}  // namespace

ExitStatus background_command(const Options& options) {
  const Plan plan = read_input(options, Purpose::background);
  std::optional<OutputDirectory> out;
  if (!options.out.empty()) {
    out.emplace(options.out, plan, "background");
  }
  const std::vector<BackgroundResult> results = solve(plan, options);
  publish(options, background_sheet(plan, results));
  return review(plan, options, results);
}

}  // namespace carillon
