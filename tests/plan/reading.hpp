// Reads inputs for the theory in tests/plugins/declared_only.cpp.
#pragma once

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "carillon/plan/read_plan.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"

namespace carillon::testing {

/// Four lines, so that what follows starts on line 5.
inline const std::string opening = "theory = \"declared_only\"\n[[modes]]\nl = 2\nm = 2\n";

inline ReadOptions read_options(std::vector<std::string> overrides = {}) {
  return {.overrides = std::move(overrides),
          .plugin_directories = {test_plugin_path("declared_only").parent_path()}};
}

inline Plan plan_of(const std::string& text, std::vector<std::string> overrides = {}) {
  return parse_plan(text, "in.toml", read_options(std::move(overrides)));
}

inline std::string refusal_of(const std::string& text, std::vector<std::string> overrides = {}) {
  try {
    static_cast<void>(plan_of(text, std::move(overrides)));
  } catch (const InputError& error) {
    return error.what();
  }
  return "it was accepted";
}

/// The input is refused at that line, in a message that holds those words.
inline void check_refused(const std::string& text, int line, const std::string& words) {
  const std::string message = refusal_of(text);
  CAPTURE(message);
  CAPTURE(words);
  CHECK(message.starts_with("in.toml:" + std::to_string(line) + ": "));
  CHECK(contains(message, words));
}

/// The same for one entry of a section.
inline void check_entry_refused(const std::string& section, const std::string& entry,
                                const std::string& words) {
  CAPTURE(entry);
  check_refused(opening + "[" + section + "]\n" + entry + "\n", 6, words);
}

/// The values of one parameter over the grid.
inline std::vector<double> column(const Plan& plan, std::size_t parameter) {
  std::vector<double> values;
  values.reserve(plan.grid.size());
  for (const ParameterValues& point : plan.grid) {
    values.push_back(point.at(parameter));
  }
  return values;
}

}  // namespace carillon::testing
