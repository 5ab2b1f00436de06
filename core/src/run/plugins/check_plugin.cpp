#include "carillon/run/check_plugin.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "algebra/stopping.hpp"
#include "carillon/plan/naming.hpp"
#include "carillon/plan/read_plan.hpp"
#include "carillon/run/threads.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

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

void check_at(const Theory& theory, const ParameterValues& point, const CheckOptions& options,
              CheckReport& report) {
  heed_stop();
  const std::string place = point_name(theory.description(), point);
  if (options.point) {
    options.point(place);
  }
  report.sound = check_theory(theory, point, [&](const CheckResult& result) {
    heed_stop();
    report.entries.push_back({place, result});
    if (options.result) {
      options.result(result);
    }
  });
}

}  // namespace

// The reader checks the overrides as it does for an input file. A string in JSON is one in TOML
// too.
Plan plan_for_check(std::string_view name_or_path, const std::vector<std::string>& overrides) {
  const LoadedPlugin plugin = load_plugin(name_or_path);
  for (const std::string& assignment : overrides) {
    if (!assignment.starts_with("parameters.")) {
      throw InputError(
          fmt::format("--set {}: check takes only parameters.NAME=VALUE", excerpt(assignment)));
    }
  }
  return parse_plan("theory = " + nlohmann::json(plugin.path.string()).dump(), plugin.path,
                    {.purpose = Purpose::background, .overrides = overrides});
}

CheckReport check_plugin(const Plan& plan, const CheckOptions& options) {
  CheckReport report{.theory = plan.theory->description().name};
  for (const ParameterValues& point : points_for(plan)) {
    with_threads(options.threads, options.stop,
                 [&] { check_at(*plan.theory, point, options, report); });
    if (!report.sound) {
      break;
    }
  }
  return report;
}

Sheet checks_sheet(const CheckReport& report) {
  return {.kind = "checks",
          .theory = report.theory,
          .columns = {"theory", "point", "check", "verdict", "message"},
          .size = report.entries.size(),
          .row = [&report](std::size_t index) -> Row {
            const auto& [point, result] = report.entries[index];
            return {report.theory, point, result.name, std::string(verdict_name(result.verdict)),
                    result.message};
          }};
}

std::string_view verdict_name(Verdict verdict) {
  if (verdict == Verdict::skipped) {
    return "skipped";
  }
  return verdict == Verdict::passed ? "passed" : "failed";
}

std::vector<PluginListing> survey_plugins() { return survey_plugins(plugin_directories()); }

std::vector<PluginListing> survey_plugins(const std::vector<std::filesystem::path>& directories) {
  std::vector<PluginListing> listings;
  std::filesystem::path chosen;
  for (const std::filesystem::path& file : plugin_files(directories)) {
    PluginListing& listing = listings.emplace_back(PluginListing{.path = file});
    if (file.stem() == chosen.stem()) {
      listing.problem = "hidden by " + chosen.string();
      continue;
    }
    chosen = file;
    try {
      listing.summary = load_plugin(file.string()).theory->description().summary;
    } catch (const PluginError& error) {
      listing.problem = error.what();
    }
  }
  return listings;
}

}  // namespace carillon
