// What a user must hear about the rows even if the results go to a file.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "carillon/plan/plan.hpp"
#include "carillon/results/results.hpp"

namespace carillon {

struct Finding {
  /// Whether it is about a row with no value. Any other is a warning.
  bool is_failure = false;
  /// One line, which names the row.
  std::string text;
  /// Whether it is about rows that have a value, but missed the tolerance.
  bool is_shortfall = false;
};

struct Findings {
  bool all_converged = true;
  /// The first rows that failed, fell short or have a message, then how many more there are.
  std::vector<Finding> reports;
};

[[nodiscard]] Findings findings_of(const Plan& plan, std::span<const ModeResult> rows);
[[nodiscard]] Findings findings_of(const Plan& plan, std::span<const SpectrumResult> rows);
[[nodiscard]] Findings findings_of(const Plan& plan, std::span<const BackgroundResult> rows);

}  // namespace carillon
