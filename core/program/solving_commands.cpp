// carillon run FILE, carillon spectrum FILE and carillon background FILE
#include <iostream>
#include <memory>
#include <optional>

#include "carillon/plan/naming.hpp"
#include "carillon/plan/read_plan.hpp"
#include "carillon/run/carry_out.hpp"
#include "carillon/run/cluster.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "program/commands.hpp"
#include "program/console.hpp"
#include "program/signals.hpp"

namespace carillon {
namespace {

/// Tells the user of a run as it goes, with a new progress line for each stage.
class Narrator {
 public:
  /// `unit` is what is solved, in the plural.
  Narrator(const Options& options, std::string_view unit) : options_(options), unit_(unit) {}

  [[nodiscard]] CarryOutOptions asked(Cluster* cluster) {
    return {.out = options_.out,
            .threads = options_.threads,
            .cluster = cluster,
            .warning = [this](const std::string& text) { say(print_warning, text); },
            .note = [this](const std::string& text) { say(print_note, text); },
            .progress = [this](Stage stage, const Progress& now) { show(stage, now); }};
  }

 private:
  void say(void (*print)(const Options&, std::string_view), const std::string& text) {
    line_.reset();
    print(options_, text);
  }

  void show(Stage stage, const Progress& now) {
    if (!line_ || stage != stage_) {
      const std::string_view other = stage == Stage::verifying ? "rows verified" : "rows archived";
      line_.emplace(options_, stage == Stage::solving ? unit_ : other);
      stage_ = stage;
    }
    line_->show(now.done, now.total, now.resumed);
  }

  const Options& options_;
  std::string_view unit_;
  Stage stage_ = Stage::solving;
  std::optional<ProgressLine> line_;
};

/// Failed rows are errors, which --quiet does not hide.
ExitStatus conclude(const Options& options, const Sheet& sheet, const Findings& findings) {
  write_sheet(std::cout, sheet, options.format);
  std::cout.flush();
  // CSV has no place for a spectrum's notes, and an instability must not go unsaid.
  if (options.format == Format::csv && sheet.kind == "spectrum") {
    for (const std::string& note : sheet.notes) {
      print_warning(options, note);
    }
  }
  for (const Finding& finding : findings.reports) {
    if (finding.is_failure) {
      print_error(finding.text);
    } else {
      print_warning(options, finding.text);
    }
  }
  return findings.all_converged ? ExitStatus::success : ExitStatus::not_converged;
}

ExitStatus perform(const Options& options, Purpose purpose, auto carry_out, auto sheet_of) {
  // The plan comes first: a process that cannot read it then ends the whole job at once.
  Plan plan =
      read_plan(options.operands.at(0), {.purpose = purpose, .overrides = options.overrides});
  if (options.trace) {
    plan.solver.trace = [theory = plan.theory](const TraceEvent& event) {
      print_trace(trace_line(theory->description(), event));
    };
  }
  const std::unique_ptr<Cluster> cluster = Cluster::join();
  const bool leads = !cluster || cluster->leads();
  if (leads && !options.out.empty()) {
    handle_signals(options.quiet ? ""
                                 : "carillon: interrupted; the finished rows are saved, and the "
                                   "same command resumes\n");
  }
  const auto completed = [&] {
    Narrator narrator(options, purpose == Purpose::modes ? "rows" : "points");
    return carry_out(plan, narrator.asked(cluster.get()));
  }();
  return leads ? conclude(options, sheet_of(plan, completed.rows), completed.findings)
               : ExitStatus::success;
}

}  // namespace

ExitStatus run_command(const Options& options) {
  return perform(options, Purpose::modes, carry_out_modes, modes_sheet);
}

ExitStatus spectrum_command(const Options& options) {
  return perform(options, Purpose::spectrum, carry_out_spectra, spectrum_sheet);
}

ExitStatus background_command(const Options& options) {
  return perform(options, Purpose::background, carry_out_backgrounds, background_sheet);
}

}  // namespace carillon
