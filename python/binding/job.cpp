#include "job.hpp"

#include "carillon/run/check_plugin.hpp"
#include "carillon/run/threads.hpp"
#include "carillon/writers/result_sheets.hpp"

namespace carillon::binding {

Purpose purpose_of(std::string_view command) {
  if (command == "run") {
    return Purpose::modes;
  }
  return command == "spectrum" ? Purpose::spectrum : Purpose::background;
}

FilledSheet::FilledSheet(const Sheet& sheet) : head(sheet) {
  head.row = nullptr;
  rows.reserve(sheet.size);
  for (std::size_t index = 0; index < sheet.size; ++index) {
    rows.push_back(sheet.row(index));
  }
}

Outcome Job::perform(const Plan& plan, std::string_view command, const std::filesystem::path& out,
                     int threads) {
  Outcome outcome;
  const CarryOutOptions options{
      .out = out,
      .threads = threads,
      .stop = stop_.get_token(),
      .progress = [this](Stage stage, const Progress& now) { advance(stage, now); },
      .listener = &outcome};
  const auto keep = [&](auto completed, auto sheet_of) {
    outcome.results.emplace(sheet_of(plan, completed.rows));
    outcome.warnings = std::move(completed.warnings);
    outcome.findings = std::move(completed.findings);
  };
  if (command == "run") {
    keep(carry_out_modes(plan, options), modes_sheet);
  } else if (command == "spectrum") {
    keep(carry_out_spectra(plan, options), spectrum_sheet);
  } else if (command == "background") {
    keep(carry_out_backgrounds(plan, options), background_sheet);
  } else {
    std::size_t done = 0;
    const CheckReport report = check_plugin(
        plan, {.threads = threads, .stop = stop_.get_token(), .result = [&](const CheckResult&) {
                 advance(Stage::solving, {.done = ++done});
               }});
    outcome.results.emplace(checks_sheet(report));
    outcome.warnings = plan.warnings;
    if (const std::string warning = thread_warning(threads); !warning.empty()) {
      outcome.warnings.push_back(warning);
    }
  }
  return outcome;
}

std::pair<Stage, Progress> Job::progress() const {
  const std::scoped_lock lock(mutex_);
  return {stage_, progress_};
}

void Job::advance(Stage stage, const Progress& now) {
  const std::scoped_lock lock(mutex_);
  stage_ = stage;
  progress_ = now;
}

}  // namespace carillon::binding
