// One command of the `run` layer, which one thread carries out while another watches or stops it.
// Nothing here knows Python, so it all runs without the interpreter's lock.
#pragma once

#include <cstddef>
#include <filesystem>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "carillon/plan/read_plan.hpp"
#include "carillon/report/report.hpp"
#include "carillon/run/carry_out.hpp"

namespace carillon::binding {

/// `command` is "run", "spectrum", "background" or "check".
[[nodiscard]] Purpose purpose_of(std::string_view command);

/// A Sheet that refers to nothing.
struct FilledSheet {
  explicit FilledSheet(const Sheet& sheet);

  Sheet head;
  std::vector<Row> rows;
};

struct RowFields {
  std::size_t row = 0;
  Reconstruction sample;
  double horizon_radius = 0;
  double error = 0;
};

struct Outcome final : StudyListener {
  void fits(const std::string& json) override { fits_json = json; }
  void fields(std::size_t row, const Reconstruction& sample, double horizon_radius,
              double error) override {
    row_fields.push_back({row, sample, horizon_radius, error});
  }
  void diagnostics(const Sheet& sheet) override { diagnostics_sheet.emplace(sheet); }

  std::optional<FilledSheet> results;
  Warnings warnings;
  Findings findings;
  std::string fits_json;
  std::vector<RowFields> row_fields;
  std::optional<FilledSheet> diagnostics_sheet;
};

class Job {
 public:
  /// Throws what the `run` layer throws.
  [[nodiscard]] Outcome perform(const Plan& plan, std::string_view command,
                                const std::filesystem::path& out, int threads);

  /// These two may be called from any thread.
  void stop() { stop_.request_stop(); }
  [[nodiscard]] std::pair<Stage, Progress> progress() const;

 private:
  void advance(Stage stage, const Progress& now);

  std::stop_source stop_;
  mutable std::mutex mutex_;
  Stage stage_ = Stage::solving;
  Progress progress_;
};

}  // namespace carillon::binding
