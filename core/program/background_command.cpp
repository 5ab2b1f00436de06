// carillon background FILE
#include "carillon/plan/naming.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "program/commands.hpp"
#include "program/console.hpp"
#include "program/findings.hpp"
#include "program/in_and_out.hpp"
#include "program/session.hpp"

namespace carillon {
namespace {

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
  Session session(options, Purpose::background);
  const Plan& plan = session.plan();
  std::vector<BackgroundResult> results = session.solve(run_backgrounds, "points");
  if (!session.leads()) {
    return ExitStatus::success;
  }
  for (std::size_t i = 0; i < results.size(); ++i) {
    add_caution(results[i].message, *plan.theory, plan.grid[i]);
  }
  publish(options, background_sheet(plan, results),
          [&] { return report_backgrounds(options.out, plan, results); });
  return review(plan, options, results);
}

}  // namespace carillon
