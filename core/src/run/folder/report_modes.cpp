#include <fmt/format.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <optional>

#include "algebra/stopping.hpp"
#include "carillon/plan/naming.hpp"
#include "carillon/report/report.hpp"
#include "carillon/run/run_modes.hpp"
#include "carillon/solve/solve.hpp"
#include "carillon/store/output_file.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "folder/baselines.hpp"
#include "report/diagnostics_sheet.hpp"
#include "report/meridian.hpp"
#include "report/mode_figures.hpp"
#include "report/modes_archive.hpp"
#include "report/page.hpp"
#include "report/study_store.hpp"
#include "report/sweep.hpp"
#include "shift/effective.hpp"

namespace carillon {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_featured = 6;
/// Finer than the eye sees, and far cheaper than what [fields] gets.
constexpr double picture_error = 3e-3;
/// Fields with a larger relative error than this, and than the tolerance, earn a warning.
constexpr double doubtful_field_error = 1e-4;

/// The report pictures each of the first modes at the last point where it has a value.
std::vector<std::size_t> featured_rows(const Plan& plan, std::span<const ModeResult> rows) {
  std::vector<std::size_t> featured;
  for (std::size_t mode = 0; mode < plan.modes.size() && featured.size() < most_featured; ++mode) {
    for (std::size_t point = plan.grid.size(); point-- > 0;) {
      if (rows[mode * plan.grid.size() + point].status != Status::failed) {
        featured.push_back(mode * plan.grid.size() + point);
        break;
      }
    }
  }
  return featured;
}

/// A fault of many rows, told once.
struct Complaint {
  std::size_t rows = 0;
  std::string first;

  void add(const std::string& text) {
    if (rows++ == 0) {
      first = text;
    }
  }

  void tell(Warnings& warnings, std::string_view what) const {
    if (rows > 0) {
      warnings.push_back(
          fmt::format("{} for {} {}, such as {}", what, rows, rows == 1 ? "row" : "rows", first));
    }
  }
};

/// Passes once over the rows, and keeps only what the page needs.
class RunStudy {
 public:
  /// With no folder there is no page, and so no row is pictured.
  RunStudy(const fs::path& folder, const Plan& plan, std::span<const ModeResult> rows,
           const ReportOptions& options)
      : plan_(plan),
        rows_(rows),
        options_(options),
        featured_rows_(folder.empty() ? std::vector<std::size_t>() : featured_rows(plan, rows)),
        summaries_(plan.diagnostics ? rows.size() : 0) {
    if (!folder.empty() && options.studies_of && (plan.fields || plan.diagnostics)) {
      store_.emplace(folder, *options.studies_of, rows.size());
    }
  }

  /// `archive` may be null.
  void study_rows(Archive* archive) {
    std::size_t next = 0;
    const auto take = [&](tbb::flow_control& control) {
      if (options_.stop.stop_requested()) {
        throw Interrupted("stopped before modes.h5 and the report were written");
      }
      if (next == rows_.size()) {
        control.stop();
      }
      return next++;
    };
    const auto record = [&](RowStudy row) {
      if (archive != nullptr) {
        archive_row(*archive, plan_, fields_of(row), row);
      }
      keep(std::move(row));
    };
    using enum tbb::filter_mode;
    tbb::parallel_pipeline(
        tbb::this_task_arena::max_concurrency(),
        tbb::make_filter<void, std::size_t>(serial_in_order, take) &
            tbb::make_filter<std::size_t, RowStudy>(parallel,
                                                    [&](std::size_t index) {
                                                      return tbb::this_task_arena::isolate(
                                                          [&] { return study(index); });
                                                    }) &
            tbb::make_filter<RowStudy, void>(serial_in_order, record));
    if (store_) {
      store_->sync();
    }
    if (options_.listener != nullptr && plan_.diagnostics) {
      options_.listener->diagnostics(diagnostics());
    }
  }

  [[nodiscard]] Sheet diagnostics() const { return diagnostics_sheet(plan_, rows_, summaries_); }

  void complain(Warnings& warnings) const {
    missing_fields_.tell(warnings, "the fields could not be reconstructed");
    rough_fields_.tell(warnings, "the fields are inaccurate");
    missing_diagnostics_.tell(warnings, "the diagnostics are incomplete");
  }

  [[nodiscard]] Page page(const Sheet& modes, const Sheet* diagnostics, Warnings warnings) const {
    Section convergence{"Convergence", nullptr, error_figures(plan_, rows_)};
    append(convergence.figures, decay_figures(plan_, featured_));
    Section pictures{"Fields"};
    Section checks{"Diagnostics", diagnostics};
    if (diagnostics != nullptr) {
      checks.figures = diagnostic_sweep_figures(plan_, rows_, summaries_);
    }
    for (const RowStudy& row : featured_) {
      append(pictures.figures, field_figures(plan_, row));
      append(checks.figures, diagnostic_row_figures(plan_, row));
    }
    complain(warnings);
    Figures frequencies = frequency_figures(plan_, rows_);
    append(frequencies,
           departure_figures(plan_, rows_, find_baselines(plan_, rows_, options_.stop)));
    if (options_.stop.stop_requested()) {
      throw Interrupted("stopped before the report was written");
    }
    return {"Quasinormal modes of " + modes.theory,
            {{"Frequencies", &modes, std::move(frequencies)},
             std::move(convergence),
             std::move(pictures),
             std::move(checks)},
            std::move(warnings)};
  }

 private:
  [[nodiscard]] const ModeLabel& label(std::size_t row) const {
    return plan_.modes.at(row / plan_.grid.size()).label;
  }
  [[nodiscard]] const ParameterValues& point(std::size_t row) const {
    return plan_.grid[row % plan_.grid.size()];
  }
  [[nodiscard]] bool is_featured(std::size_t row) const {
    return std::ranges::binary_search(featured_rows_, row);
  }

  /// Every model of a theory has the same fields, so any row that was solved may name them.
  const std::vector<Field>& fields_of(const RowStudy& row) {
    if (fields_.empty() && row.mode.status != Status::failed) {
      fields_ = plan_.theory->model(point(row.index))->field_set().fields();
    }
    return fields_;
  }

  [[nodiscard]] ModeResult neighbour(std::size_t row, const ModeLabel& wanted) const {
    const auto found = std::ranges::find(plan_.modes, wanted, &ModeRequest::label);
    if (found == plan_.modes.end()) {
      return solve_mode(*plan_.theory, {wanted}, point(row), plan_.solver);
    }
    return rows_[(found - plan_.modes.begin()) * plan_.grid.size() + row % plan_.grid.size()];
  }

  void reconstruct(RowStudy& row) const {
    const Eigenfunction eigenfunction(*plan_.theory, label(row.index), point(row.index), row.mode,
                                      plan_.solver,
                                      plan_.fields ? std::nullopt : std::optional(picture_error));
    const auto sampled = [&](const FieldRequest& points) {
      return SampledMode{eigenfunction.sample(points), eigenfunction.horizon_radius(),
                         eigenfunction.error()};
    };
    if (plan_.fields) {
      row.fields = sampled(*plan_.fields);
    }
    if (is_featured(row.index)) {
      row.picture = sampled(meridian_points(picture_extent(row.mode)));
    }
  }

  [[nodiscard]] RowStudy study(std::size_t index) {
    RowStudy row{.index = index, .mode = options_.details ? options_.details(index) : rows_[index]};
    // The caller may have added to it since the row was stored.
    row.mode.message = rows_[index].message;
    if (row.mode.status == Status::failed) {
      return row;
    }
    if (store_ && store_->recall(row) && (row.picture || !is_featured(index))) {
      return row;
    }
    work_out(row);
    heed_stop();
    // An exception elsewhere in the pipeline cancels the loops inside a solve, and spoils it.
    if (store_ && !tbb::is_current_task_group_canceling()) {
      store_->keep(row);
    }
    return row;
  }

  void work_out(RowStudy& row) const {
    const std::size_t index = row.index;
    try {
      // A row of first order in a coupling has no fields to picture.
      if (plan_.fields || (is_featured(index) && !effective_step(*plan_.theory, point(index)))) {
        reconstruct(row);
      }
    } catch (const std::exception& error) {
      row.fields_failure = error.what();
    } catch (...) {
      row.fields_failure = "the plugin threw something that is not a std::exception";
    }
    if (plan_.diagnostics) {
      row.diagnostics = diagnose(*plan_.theory, label(index), point(index), row.mode, plan_.solver,
                                 *plan_.diagnostics,
                                 [&](const ModeLabel& wanted) { return neighbour(index, wanted); });
    }
  }

  void keep(RowStudy row) {
    const std::size_t index = row.index;
    const auto about = [&](const std::string& text) {
      return fmt::format("{} at {}: {}", mode_name(label(index)),
                         point_name(plan_.theory->description(), point(index)), text);
    };
    if (!row.fields_failure.empty()) {
      missing_fields_.add(about(row.fields_failure));
    }
    if (row.fields && row.fields->error > std::max(doubtful_field_error, plan_.solver.tolerance)) {
      rough_fields_.add(about(fmt::format("the relative error is {:.0e}", row.fields->error)));
    }
    if (row.diagnostics) {
      summaries_[index] = summarise(*row.diagnostics);
      if (!row.diagnostics->message.empty()) {
        missing_diagnostics_.add(about(row.diagnostics->message));
      }
    }
    if (row.fields && options_.listener != nullptr) {
      options_.listener->fields(index, row.fields->sample, row.fields->horizon_radius,
                                row.fields->error);
    }
    if (is_featured(index)) {
      row.fields.reset();
      featured_.push_back(std::move(row));
    }
    if (options_.progress) {
      options_.progress(index + 1);
    }
  }

  const Plan& plan_;
  std::span<const ModeResult> rows_;
  const ReportOptions& options_;
  std::vector<std::size_t> featured_rows_;
  std::vector<Field> fields_;
  std::optional<StudyStore> store_;

  std::vector<DiagnosticsSummary> summaries_;
  std::vector<RowStudy> featured_;
  Complaint missing_fields_;
  Complaint rough_fields_;
  Complaint missing_diagnostics_;
};

}  // namespace

Warnings study_modes(const Plan& plan, std::span<const ModeResult> rows,
                     const ReportOptions& options) {
  RunStudy study({}, plan, rows, options);
  study.study_rows(nullptr);
  Warnings warnings;
  study.complain(warnings);
  return warnings;
}

Warnings report_modes(const fs::path& folder, const Plan& plan, std::span<const ModeResult> rows,
                      const ReportOptions& options) {
  const Sheet modes = modes_sheet(plan, rows);
  RunStudy study(folder, plan, rows, options);
  const Sheet diagnostics = study.diagnostics();
  Warnings warnings;
  try {
    write_atomically(folder / "modes.h5", [&](const fs::path& temporary) {
      Archive archive(temporary, folder / "modes.h5");
      archive_header(archive, plan, modes);
      archive_sheet(archive, "/table", modes);
      study.study_rows(&archive);
      if (plan.diagnostics) {
        archive_sheet(archive, "/diagnostics", diagnostics);
      }
      archive.close();
    });
  } catch (const Hdf5Missing& error) {
    warnings.push_back(fmt::format("modes.h5 was not written: {}", error.what()));
    study.study_rows(nullptr);
  }

  if (plan.diagnostics) {
    write_streamed(folder / "diagnostics.csv",
                   [&](std::ostream& file) { write_csv(file, diagnostics); });
  }
  return write_page(
      folder, plan,
      study.page(modes, plan.diagnostics ? &diagnostics : nullptr, std::move(warnings)));
}

}  // namespace carillon
