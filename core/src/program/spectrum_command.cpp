// carillon spectrum FILE
#include <fmt/format.h>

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

std::vector<SpectrumResult> search(const Plan& plan, const Options& options) {
  ProgressLine line(options, "points");
  std::vector<SpectrumResult> results;
  with_threads(options.threads, [&] {
    for (const ParameterValues& point : plan.grid) {
      line.show(results.size(), plan.grid.size());
      results.push_back(find_spectrum(*plan.theory, plan.spectrum.value(), point, plan.solver));
      add_caution(results.back().message, *plan.theory, point);
    }
  });
  return results;
}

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
  const Plan plan = read_input(options, Purpose::spectrum);
  std::optional<OutputDirectory> out;
  if (!options.out.empty()) {
    out.emplace(options.out, plan, "spectrum");
  }
  const std::vector<SpectrumResult> results = search(plan, options);
  const Sheet sheet = spectrum_sheet(plan, results);
  publish(options, sheet);
  // CSV has no place for the notes, and an instability must not go unsaid.
  if (options.format == Format::csv) {
    for (const std::string& note : sheet.notes) {
      print_warning(options, note);
    }
  }
  return review(plan, options, results);
}

}  // namespace carillon
