#include "program/findings.hpp"

#include <fmt/format.h>

#include "program/console.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

/// Of each kind. A sweep past the end of a branch can fail thousands of rows for one reason.
constexpr std::size_t most_reports = 20;

}  // namespace

void Findings::add(const std::string& subject, Status status, const std::string& message) {
  all_converged_ = all_converged_ && status == Status::converged;
  const std::string reason = message.empty() ? "" : ": " + printable(message);
  if (status == Status::failed) {
    if (++failures_ <= most_reports) {
      print_error(subject + " failed" + reason);
    }
  } else if (status == Status::inaccurate || !message.empty()) {
    if (++warnings_ <= most_reports) {
      print_warning(options_,
                    subject + (status == Status::inaccurate ? " is inaccurate" : "") + reason);
    }
  }
}

ExitStatus Findings::conclude() const {
  if (warnings_ > most_reports) {
    print_warning(options_, fmt::format("{} more rows have warnings; see the message column",
                                        warnings_ - most_reports));
  }
  if (failures_ > most_reports) {
    print_error(
        fmt::format("{} more rows failed; see the message column", failures_ - most_reports));
  }
  return all_converged_ ? ExitStatus::success : ExitStatus::not_converged;
}

}  // namespace carillon
