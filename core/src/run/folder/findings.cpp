#include "carillon/run/findings.hpp"

#include <fmt/format.h>

#include "folder/row_names.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

/// Of each kind. A sweep past the end of a branch can fail thousands of rows for one reason.
constexpr std::size_t most_reports = 20;

template <class Result>
Findings review(const Plan& plan, Purpose purpose, std::span<const Result> rows) {
  Findings findings;
  std::size_t failures = 0;
  std::size_t warnings = 0;
  bool untold_shortfall = false;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Status status = rows[i].status;
    const std::string& message = rows[i].message;
    findings.all_converged = findings.all_converged && status == Status::converged;
    const bool failed = status == Status::failed;
    if ((status == Status::converged && message.empty()) ||
        ++(failed ? failures : warnings) > most_reports) {
      untold_shortfall = untold_shortfall || status == Status::inaccurate;
      continue;
    }
    const std::string_view shortfall = status == Status::inaccurate ? " is inaccurate" : "";
    findings.reports.push_back(
        {failed,
         fmt::format("{}{}{}{}", row_name(plan, purpose, i), failed ? " failed" : shortfall,
                     message.empty() ? "" : ": ", printable(message)),
         status == Status::inaccurate});
  }
  if (warnings > most_reports) {
    findings.reports.push_back(
        {false,
         fmt::format("{} more rows have warnings; see the message column", warnings - most_reports),
         untold_shortfall});
  }
  if (failures > most_reports) {
    findings.reports.push_back({true, fmt::format("{} more rows failed; see the message column",
                                                  failures - most_reports)});
  }
  return findings;
}

}  // namespace

Findings findings_of(const Plan& plan, std::span<const ModeResult> rows) {
  return review(plan, Purpose::modes, rows);
}

Findings findings_of(const Plan& plan, std::span<const SpectrumResult> rows) {
  return review(plan, Purpose::spectrum, rows);
}

Findings findings_of(const Plan& plan, std::span<const BackgroundResult> rows) {
  return review(plan, Purpose::background, rows);
}

}  // namespace carillon
