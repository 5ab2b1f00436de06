#include "carillon/run/carry_out.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "carillon/fit/mode_fits.hpp"
#include "carillon/plan/naming.hpp"
#include "carillon/report/report.hpp"
#include "carillon/run/cluster.hpp"
#include "carillon/run/threads.hpp"
#include "carillon/store/output_directory.hpp"
#include "carillon/store/output_file.hpp"
#include "carillon/writers/result_sheets.hpp"

namespace carillon {
namespace {

/// What the three commands share. It holds the folder until the last file is written.
class Errand {
 public:
  Errand(const Plan& plan, const CarryOutOptions& options, std::string_view command)
      : plan_(plan), options_(options) {
    if (!leads()) {
      return;
    }
    warn_of_each(plan.warnings);
    warn(thread_warning(options_.threads));
    if (!options.out.empty()) {
      open_folder(command);
    }
  }

  [[nodiscard]] bool leads() const {
    return options_.cluster == nullptr || options_.cluster->leads();
  }
  [[nodiscard]] bool stores() const { return folder_.has_value(); }
  [[nodiscard]] Checkpoint& checkpoint() { return folder_.value().checkpoint(); }
  [[nodiscard]] Fingerprint fingerprint() const { return folder_.value().fingerprint(); }

  /// Whether fields or diagnostics must be worked out from rows that no checkpoint holds.
  [[nodiscard]] bool studies_in_memory() const {
    return leads() && !stores() && options_.listener != nullptr &&
           (plan_.fields || plan_.diagnostics);
  }

  void warn(const std::string& text) {
    if (!text.empty()) {
      warnings_.push_back(text);
      if (options_.warning) {
        options_.warning(text);
      }
    }
  }

  void show(Stage stage, const Progress& now) const {
    if (options_.progress) {
      options_.progress(stage, now);
    }
  }

  /// `run` is run_modes, run_spectra or run_backgrounds.
  [[nodiscard]] auto solve(auto run) {
    bool started = false;
    return run(plan_,
               {.threads = options_.threads,
                .keep_details = options_.keep_details || studies_in_memory(),
                .checkpoint = stores() ? &checkpoint() : nullptr,
                .cluster = options_.cluster,
                .stop = options_.stop},
               [&](const Progress& now) {
                 if (!std::exchange(started, true)) {
                   note_resumption(now);
                 }
                 show(Stage::solving, now);
               });
  }

  /// Saves the sheet as KIND.csv, and then calls `report`, which writes the other files.
  void publish(const Sheet& sheet, const std::function<Warnings()>& report) {
    write_streamed(options_.out / (sheet.kind + ".csv"),
                   [&](std::ostream& file) { write_csv(file, sheet); });
    follow_up(report);
  }

  void follow_up(const std::function<Warnings()>& work) {
    Warnings warnings;
    with_threads(options_.threads, options_.stop, [&] { warnings = work(); });
    warn_of_each(warnings);
  }

  template <class Result>
  [[nodiscard]] Completed<Result> complete(std::vector<Result> rows) {
    Findings findings = findings_of(plan_, std::span<const Result>(rows));
    return {std::move(rows), std::move(warnings_), std::move(findings)};
  }

 private:
  void warn_of_each(const Warnings& warnings) {
    for (const std::string& warning : warnings) {
      warn(warning);
    }
  }

  void note(const std::string& text) const {
    if (options_.note) {
      options_.note(text);
    }
  }

  void open_folder(std::string_view command) {
    const OutputDirectory& folder = folder_.emplace(
        options_.out, plan_, command,
        FolderOptions{.threads = options_.threads,
                      .progress = [&](const Progress& now) { show(Stage::verifying, now); },
                      .stop = options_.stop});
    warn_of_each(folder.warnings());
    if (folder.verified_rows() > 0) {
      note(
          fmt::format("the rows in {} are from another build of the plugin, and hold under this "
                      "one ({} checked)",
                      options_.out.string(), folder.verified_rows()));
    }
  }

  void note_resumption(const Progress& start) {
    if (start.resumed > 0) {
      note(fmt::format("resuming: {} of {} rows are already in {}", start.resumed, start.total,
                       options_.out.string()));
    }
    std::size_t stored = 0;
    for (std::size_t row = 0; stores() && row < start.total; ++row) {
      stored += checkpoint().has(row) ? 1 : 0;
    }
    if (stored > start.resumed) {
      note(fmt::format(
          "trying again: {} of {} rows failed for lack of memory, or in another release",
          stored - start.resumed, start.total));
    }
  }

  const Plan& plan_;
  const CarryOutOptions& options_;
  std::optional<OutputDirectory> folder_;
  Warnings warnings_;
};

/// Returns a warning if a fit failed.
std::string make_fits(const Plan& plan, std::span<const ModeResult> rows,
                      const CarryOutOptions& options) {
  const std::vector<ModeFit> fits = fit_modes(plan, rows);
  const std::string json = fits_json(plan, fits);
  if (!options.out.empty()) {
    write_atomically(options.out / "fits.json", json);
  }
  if (options.listener != nullptr) {
    options.listener->fits(json);
  }
  const auto failed = [](const ModeFit& fit) { return !fit.curve; };
  const auto first = std::ranges::find_if(fits, failed);
  return first == fits.end() ? ""
                             : fmt::format("{} of {} fits failed, the first for {}: {}",
                                           std::ranges::count_if(fits, failed), fits.size(),
                                           mode_name(first->label), first->message);
}

}  // namespace

Completed<ModeResult> carry_out_modes(const Plan& plan, const CarryOutOptions& options) {
  Errand errand(plan, options, "run");
  const bool delivers = errand.stores() || (errand.leads() && options.listener != nullptr);
  if (errand.leads() && !delivers && (plan.fit || plan.fields || plan.diagnostics)) {
    errand.warn("[fit], [fields] and [diagnostics] make files; add --out DIR to get them");
  }
  std::vector<ModeResult> rows = errand.solve(run_modes);
  if (delivers && plan.fit) {
    errand.warn(make_fits(plan, rows, options));
  }
  ReportOptions reporting{.progress =
                              [&](std::size_t done) {
                                errand.show(Stage::archiving, {.done = done, .total = rows.size()});
                              },
                          .stop = options.stop,
                          .listener = options.listener};
  if (errand.stores()) {
    reporting.details = [&](std::size_t row) { return errand.checkpoint().read_mode(row); };
    reporting.studies_of = errand.fingerprint();
    errand.publish(modes_sheet(plan, rows),
                   [&] { return report_modes(options.out, plan, rows, reporting); });
  } else if (errand.studies_in_memory()) {
    errand.follow_up([&] { return study_modes(plan, rows, reporting); });
  }
  return errand.complete(std::move(rows));
}

Completed<SpectrumResult> carry_out_spectra(const Plan& plan, const CarryOutOptions& options) {
  Errand errand(plan, options, "spectrum");
  std::vector<SpectrumResult> rows = errand.solve(run_spectra);
  if (errand.stores()) {
    errand.publish(spectrum_sheet(plan, rows),
                   [&] { return report_spectrum(options.out, plan, rows); });
  }
  return errand.complete(std::move(rows));
}

Completed<BackgroundResult> carry_out_backgrounds(const Plan& plan,
                                                  const CarryOutOptions& options) {
  Errand errand(plan, options, "background");
  std::vector<BackgroundResult> rows = errand.solve(run_backgrounds);
  if (errand.stores()) {
    errand.publish(background_sheet(plan, rows),
                   [&] { return report_backgrounds(options.out, plan, rows); });
  }
  return errand.complete(std::move(rows));
}

}  // namespace carillon
