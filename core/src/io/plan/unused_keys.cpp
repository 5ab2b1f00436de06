// The keys of [solver] that a command, or a shift, does not follow.
#include <algorithm>

#include "plan/sections.hpp"

namespace carillon {
namespace {

/// A key that spells out the default asks for nothing.
bool asks_for_something(std::string_view key, const SolverOptions& options) {
  const auto any_power = [](const std::vector<int>& powers) {
    return std::ranges::any_of(powers, [](int power) { return power != 0; });
  };
  if (key == "linear_solver") {
    return options.linear_solver != SolverOptions().linear_solver;
  }
  if (key == "parity_split") {
    return options.parity_split != SolverOptions().parity_split;
  }
  if (key == "effort") {
    return options.effort != SolverOptions().effort;
  }
  if (key == "extra_horizon_powers") {
    return any_power(options.extra_horizon_powers);
  }
  return key != "extra_infinity_powers" || any_power(options.extra_infinity_powers);
}

}  // namespace

void warn_of_unused_keys(const Value& solver, Purpose purpose, Plan& plan) {
  for (const Value& entry : solver.items) {
    const std::string& key = entry.key;
    // Whatever does not interpolate solves every point, which is all that that key can ask for.
    if (key == "tolerance" || key == "interpolate" || !asks_for_something(key, plan.solver)) {
      continue;
    }
    if (purpose == Purpose::background) {
      plan.warnings.push_back(
          entry.remark("`background` ignores this key; of [solver] it reads only the tolerance"));
    } else if (purpose == Purpose::spectrum && key == "parity_split") {
      plan.warnings.push_back(entry.remark(
          "`spectrum` ignores this key: without the split, two families that share a frequency "
          "would show it once"));
    } else if (purpose == Purpose::modes && plan.shift && key != "contour_angle" &&
               key != "effort") {
      plan.warnings.push_back(entry.remark(
          "this key applies to omega and not to the shift, which is computed with the solver's "
          "own choices, to the tolerance in [shift]"));
    }
  }
}

}  // namespace carillon
