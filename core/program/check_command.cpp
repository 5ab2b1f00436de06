// carillon check PLUGIN
#include <fmt/format.h>

#include <iostream>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "carillon/check/check.hpp"
#include "carillon/plan/naming.hpp"
#include "carillon/plan/read_plan.hpp"
#include "carillon/run/threads.hpp"
#include "program/commands.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

/// The reader checks --set as it does for an input file. A string in JSON is one in TOML too.
Plan plan_for(const Options& options) {
  const LoadedPlugin plugin = load_plugin(options.operands.at(0));
  for (const std::string& assignment : options.overrides) {
    if (!assignment.starts_with("parameters.")) {
      throw InputError(
          fmt::format("--set {}: check takes only parameters.NAME=VALUE", excerpt(assignment)));
    }
  }
  return parse_plan("theory = " + nlohmann::json(plugin.path.string()).dump(), plugin.path,
                    {.purpose = Purpose::background, .overrides = options.overrides});
}

std::vector<ParameterValues> points_for(const Plan& plan) {
  std::vector<ParameterValues> points;
  std::set<ParameterValues> seen;
  for (const ParameterValues& asked : plan.grid) {
    for (const ParameterValues& point : check_points(*plan.theory, asked)) {
      if (seen.insert(point).second) {
        points.push_back(point);
      }
    }
  }
  return points;
}

std::string verdict_name(Verdict verdict) {
  if (verdict == Verdict::skipped) {
    return "skipped";
  }
  return verdict == Verdict::passed ? "passed" : "failed";
}

/// One line for people, with a long message folded under itself.
void print_result(const CheckResult& result) {
  constexpr std::size_t width = 100;
  std::string line = fmt::format(
      "  {:<8} {:<17}", result.verdict == Verdict::failed ? "FAILED" : verdict_name(result.verdict),
      result.name);
  const std::size_t indent = line.size();
  std::istringstream words(printable(result.message));
  for (std::string word; words >> word; line += " " + word) {
    if (line.size() > indent && line.size() + word.size() >= width) {
      std::cout << line << '\n';
      line.assign(indent, ' ');
    }
  }
  std::cout << line << std::endl;
}

/// Stops after the first point with a failure, which the later ones would repeat.
bool check_all(const Plan& plan, Format format, std::vector<Row>& rows) {
  const Description& description = plan.theory->description();
  for (const ParameterValues& point : points_for(plan)) {
    const std::string place = point_name(description, point);
    if (format == Format::table) {
      std::cout << description.name << (place.empty() ? "" : " at ") << printable(place)
                << std::endl;
    }
    const auto report = [&](const CheckResult& result) {
      rows.push_back(
          {description.name, place, result.name, verdict_name(result.verdict), result.message});
      if (format == Format::table) {
        print_result(result);
      }
    };
    if (!check_theory(*plan.theory, point, report)) {
      return false;
    }
  }
  return true;
}

}  // namespace

ExitStatus check_command(const Options& options) {
  const Plan plan = plan_for(options);
  std::vector<Row> rows;
  bool sound = false;
  with_threads(options.threads, [&] { sound = check_all(plan, options.format, rows); });

  if (options.format == Format::table) {
    std::cout << (sound ? "No check failed.\n"
                        : "A check failed: do not trust this plugin's modes.\n");
  } else {
    write_sheet(std::cout,
                {.kind = "checks",
                 .theory = plan.theory->description().name,
                 .columns = {"theory", "point", "check", "verdict", "message"},
                 .size = rows.size(),
                 .row = [&](std::size_t index) { return rows[index]; }},
                options.format);
  }
  return sound ? ExitStatus::success : ExitStatus::not_converged;
}

}  // namespace carillon
