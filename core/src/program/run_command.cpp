// carillon run FILE
#include <optional>

#include "carillon/plan/naming.hpp"
#include "carillon/run/run_modes.hpp"
#include "carillon/store/output_directory.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "program/commands.hpp"
#include "program/console.hpp"
#include "program/findings.hpp"
#include "program/in_and_out.hpp"

namespace carillon {
namespace {

std::vector<ModeResult> solve(const Plan& plan, const Options& options, Checkpoint* checkpoint) {
  ProgressLine line(options, "rows");
  std::vector<ModeResult> rows =
      run_modes(plan, {.threads = options.threads, .checkpoint = checkpoint},
                [&](const Progress& now) { line.show(now.done, now.total, now.resumed); });
  for (std::size_t i = 0; i < rows.size(); ++i) {
    add_caution(rows[i].message, *plan.theory, plan.grid[i % plan.grid.size()]);
  }
  return rows;
}

ExitStatus review(const Plan& plan, const Options& options, const std::vector<ModeResult>& rows) {
  Findings findings(options);
  const std::size_t points = plan.grid.size();
  for (std::size_t i = 0; i < rows.size(); ++i) {
    findings.add(mode_name(plan.modes[i / points].label) + " at " +
                     point_name(plan.theory->description(), plan.grid[i % points]),
                 rows[i].status, rows[i].message);
  }
  return findings.conclude();
}

}  // namespace

ExitStatus run_command(const Options& options) {
  const Plan plan = read_input(options, Purpose::modes);
  std::optional<OutputDirectory> out;
  if (!options.out.empty()) {
    out.emplace(options.out, plan, "run");
  } else if (plan.fit || plan.fields || plan.diagnostics) {
    print_warning(options,
                  "[fit], [fields] and [diagnostics] make files; add --out DIR to get them");
  }
  const std::vector<ModeResult> rows = solve(plan, options, out ? &out->checkpoint() : nullptr);
  publish(options, modes_sheet(plan, rows));
  return review(plan, options, rows);
}

}  // namespace carillon
