// carillon run FILE
#include <fmt/format.h>

#include <algorithm>

#include "carillon/fit/mode_fits.hpp"
#include "carillon/plan/naming.hpp"
#include "carillon/run/run_modes.hpp"
#include "carillon/store/output_file.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "program/commands.hpp"
#include "program/console.hpp"
#include "program/findings.hpp"
#include "program/in_and_out.hpp"
#include "program/session.hpp"

namespace carillon {
namespace {

void write_fits(const Plan& plan, const Options& options, const std::vector<ModeResult>& rows) {
  const std::vector<ModeFit> fits = fit_modes(plan, rows);
  write_atomically(options.out / "fits.json", fits_json(plan, fits));
  const auto failed = [](const ModeFit& fit) { return !fit.curve; };
  if (const auto first = std::ranges::find_if(fits, failed); first != fits.end()) {
    print_warning(options, fmt::format("{} of {} fits failed, the first for {}: {}",
                                       std::ranges::count_if(fits, failed), fits.size(),
                                       mode_name(first->label), first->message));
  }
}

Warnings report(const Plan& plan, const Options& options, const std::vector<ModeResult>& rows,
                const Checkpoint& checkpoint) {
  ProgressLine line(options, "rows archived");
  return report_modes(options.out, plan, rows,
                      {.details = [&](std::size_t row) { return checkpoint.read_mode(row); },
                       .progress = [&](std::size_t done) { line.show(done, rows.size()); }});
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
  Session session(options, Purpose::modes);
  const Plan& plan = session.plan();
  if (session.leads() && options.out.empty() && (plan.fit || plan.fields || plan.diagnostics)) {
    print_warning(options,
                  "[fit], [fields] and [diagnostics] make files; add --out DIR to get them");
  }
  std::vector<ModeResult> rows = session.solve(run_modes, "rows");
  if (!session.leads()) {
    return ExitStatus::success;
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    add_caution(rows[i].message, *plan.theory, plan.grid[i % plan.grid.size()]);
  }
  if (plan.fit && !options.out.empty()) {
    write_fits(plan, options, rows);
  }
  publish(options, modes_sheet(plan, rows),
          [&] { return report(plan, options, rows, *session.checkpoint()); });
  return review(plan, options, rows);
}

}  // namespace carillon
