#include "program/session.hpp"

#include <fmt/format.h>

#include "program/signals.hpp"

namespace carillon {
namespace {

std::string_view command_name(Purpose purpose) {
  if (purpose == Purpose::modes) {
    return "run";
  }
  return purpose == Purpose::spectrum ? "spectrum" : "background";
}

}  // namespace

// The plan comes first: a process that cannot read it then ends the whole job at once.
Session::Session(const Options& options, Purpose purpose)
    : options_(options),
      plan_(
          read_plan(options.operands.at(0), {.purpose = purpose, .overrides = options.overrides})),
      cluster_(Cluster::join()) {
  if (!leads()) {
    return;
  }
  for (const std::string& warning : plan_.warnings) {
    print_warning(options, warning);
  }
  if (!options.out.empty()) {
    handle_signals(options.quiet ? ""
                                 : "carillon: interrupted; the finished rows are saved, and the "
                                   "same command resumes\n");
    out_.emplace(options.out, plan_, command_name(purpose));
    report_resumption();
  }
}

void Session::report_resumption() const {
  const Checkpoint& stored = out_.value().checkpoint();
  if (stored.skipped_bytes() > 0) {
    print_warning(options_, fmt::format("{} bytes of the checkpoint in {} are torn or damaged; a "
                                        "row that was lost with them is solved again",
                                        stored.skipped_bytes(), options_.out.string()));
  }
  std::size_t finished = 0;
  for (std::size_t row = 0; row < stored.rows(); ++row) {
    finished += stored.has(row) ? 1 : 0;
  }
  if (finished > 0) {
    print_note(options_, fmt::format("resuming: {} of {} rows are already in {}", finished,
                                     stored.rows(), options_.out.string()));
  }
}

}  // namespace carillon
