// What tells one run's results from another's. It is taken from the checked plan, so comments,
// layout and the place of a file do not count, and a value given by --set counts like any other.
#pragma once

#include <cstdint>
#include <string_view>

#include "carillon/plan/plan.hpp"

namespace carillon {

struct Fingerprint {
  /// The bytes of the plugin's library, or of a theory file and its reader.
  std::uint64_t plugin = 0;
  /// The command, and every setting that can change a row.
  std::uint64_t problem = 0;
  /// The settings that only shape what is written from the rows: units, fits, fields, diagnostics.
  std::uint64_t outputs = 0;

  /// Equal for two runs that may share their rows.
  [[nodiscard]] std::uint64_t row_key() const;

  friend bool operator==(const Fingerprint&, const Fingerprint&) = default;
};

/// `command` is "run", "spectrum" or "background". Throws StoreError if the plugin cannot be read.
[[nodiscard]] Fingerprint fingerprint_of(const Plan& plan, std::string_view command);

/// Whether `problem` is that of this plan from before its theory gained its last choices, all of
/// which the plan leaves at their defaults.
[[nodiscard]] bool is_earlier_problem(const Plan& plan, std::string_view command,
                                      std::uint64_t problem);

}  // namespace carillon
