// carillon spectrum FILE
#include <fmt/format.h>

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
                  const std::vector<SpectrumResult>& results) {
  Findings findings(options);
  for (std::size_t i = 0; i < results.size(); ++i) {
    findings.add(fmt::format("the spectrum of m = {} at {}", plan.spectrum.value().m,
                             point_name(plan.theory->description(), plan.grid[i])),
                 results[i].status, results[i].message);
  }
  return findings.conclude();
}

}  // namespace

ExitStatus spectrum_command(const Options& options) {
  Session session(options, Purpose::spectrum);
  const Plan& plan = session.plan();
  std::vector<SpectrumResult> results = session.solve(run_spectra, "points");
  if (!session.leads()) {
    return ExitStatus::success;
  }
  for (std::size_t i = 0; i < results.size(); ++i) {
    add_caution(results[i].message, *plan.theory, plan.grid[i]);
  }
  const Sheet sheet = spectrum_sheet(plan, results);
  publish(options, sheet, [&] { return report_spectrum(options.out, plan, results); });
  // CSV has no place for the notes, and an instability must not go unsaid.
  if (options.format == Format::csv) {
    for (const std::string& note : sheet.notes) {
      print_warning(options, note);
    }
  }
  return review(plan, options, results);
}

}  // namespace carillon
