// All that `carillon check` and `carillon plugins` do but print:
//
//   const Plan plan = plan_for_check("my_theory", {"parameters.spin=0.5"});
//   const CheckReport report = check_plugin(plan);
#pragma once

#include <filesystem>
#include <functional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "carillon/check/check.hpp"
#include "carillon/plan/plan.hpp"
#include "carillon/run/run_modes.hpp"
#include "carillon/writers/plugin_writers.hpp"
#include "carillon/writers/sheet.hpp"

namespace carillon {

/// Each override is "parameters.NAME=VALUE". Throws PluginError or InputError.
[[nodiscard]] Plan plan_for_check(std::string_view name_or_path,
                                  const std::vector<std::string>& overrides = {});

struct CheckOptions {
  /// Zero: one for each core that the process may use.
  int threads = 0;
  std::stop_token stop{};
  /// Called with the name of each point as it is begun, and with each check as it ends.
  std::function<void(const std::string&)> point{};
  std::function<void(const CheckResult&)> result{};
};

struct CheckReport {
  struct Entry {
    std::string point;
    CheckResult result;
  };

  std::string theory;
  /// Whether no check failed.
  bool sound = true;
  std::vector<Entry> entries;
};

/// Checks the plan's theory at the check_points of each point of its grid, up to the first with a
/// failure, which the later ones would repeat. Throws Interrupted once a stop is requested.
[[nodiscard]] CheckReport check_plugin(const Plan& plan, const CheckOptions& options = {});

/// The sheet refers to the report, which must outlive it.
[[nodiscard]] Sheet checks_sheet(const CheckReport& report);
[[nodiscard]] std::string_view verdict_name(Verdict verdict);

/// Every plugin along the search path. One that cannot be loaded is listed with its problem.
[[nodiscard]] std::vector<PluginListing> survey_plugins();
[[nodiscard]] std::vector<PluginListing> survey_plugins(
    const std::vector<std::filesystem::path>& directories);

}  // namespace carillon
