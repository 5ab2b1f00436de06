#include "folder/audit.hpp"

#include <exception>
#include <mutex>
#include <optional>

#include "algebra/stopping.hpp"
#include "carillon/version.hpp"
#include "dealing/lanes.hpp"
#include "folder/row_names.hpp"
#include "store/bytes.hpp"
#include "store/row_bytes.hpp"
#include "verify/verify.hpp"

namespace carillon {
namespace {

/// Unset for a row that is to be solved again.
std::optional<Standing> standing_of(const Plan& plan, Purpose purpose, std::size_t row,
                                    const StoredRow& stored) {
  const Theory& theory = *plan.theory;
  const ParameterValues& point = plan.grid.at(row % plan.grid.size());
  if (purpose == Purpose::modes) {
    const auto mode = decode_row<ModeResult>(stored.bytes, stored.format_version);
    if (mode.status == Status::failed) {
      return std::nullopt;
    }
    return verify_mode(theory, plan.modes.at(row / plan.grid.size()).label, point, plan.solver,
                       plan.shift, mode);
  }
  if (purpose == Purpose::background) {
    const auto hole = decode_row<BackgroundResult>(stored.bytes, stored.format_version);
    if (hole.status == Status::failed) {
      return std::nullopt;
    }
    return verify_background(theory, point, plan.solver, hole);
  }
  const auto list = decode_row<SpectrumResult>(stored.bytes, stored.format_version);
  if (list.status == Status::failed) {
    return std::nullopt;
  }
  Standing standing = verify_spectrum(theory, plan.spectrum.value(), point, plan.solver, list);
  // The same search would find the same list in the same theory, but another release's need not.
  if (standing.kind == Standing::Kind::incomplete &&
      (stored.release != version() || list.status != Status::converged)) {
    return std::nullopt;
  }
  return standing;
}

class Auditor {
 public:
  Auditor(const Plan& plan, Purpose purpose, const RecordFile& rows, RecordFile* notes,
          const FolderOptions& options)
      : plan_(plan), purpose_(purpose), rows_(rows), notes_(notes), options_(options) {
    audit_.holds.assign(rows.header().rows, false);
    for (std::size_t row = 0; row < audit_.holds.size(); ++row) {
      if (rows.has(row)) {
        stored_.push_back(row);
      }
    }
    progress_.total = stored_.size();
  }

  /// Called from each thread. No exception may reach oneTBB: it would cancel the loops inside the
  /// other threads' solves, and those would judge by half-built matrices.
  void work() {
    try {
      while (const std::optional<std::size_t> row = next_row()) {
        examine(*row);
      }
    } catch (const Stopped&) {
      // `conclude` finds that rows are left.
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      error_ = error_ ? error_ : std::current_exception();
    }
  }

  Audit conclude() {
    if (audit_.objection.empty() && error_) {
      std::rethrow_exception(error_);
    }
    if (audit_.objection.empty() && progress_.done < progress_.total) {
      throw Interrupted("stopped while the stored rows were checked against this build");
    }
    return std::move(audit_);
  }

 private:
  std::optional<std::size_t> next_row() {
    const std::scoped_lock lock(mutex_);
    if (dealt_ == stored_.size() || error_ || !audit_.objection.empty() ||
        options_.stop.stop_requested()) {
      return std::nullopt;
    }
    return stored_[dealt_++];
  }

  void examine(std::size_t row) {
    const StoredRow stored = rows_.read(row);
    // The old build may have solved the row again since the note was made.
    const std::string note = to_bytes(checksum(stored.bytes));
    if (notes_ != nullptr && notes_->has(row) && notes_->read(row).bytes == note) {
      record(row, Standing(), true);
      return;
    }
    std::optional<Standing> standing;
    try {
      standing = standing_of(plan_, purpose_, row, stored);
    } catch (const StoreError& error) {
      standing = {Standing::Kind::broken, error.what()};
    }
    heed_stop();
    if (notes_ != nullptr && standing && standing->kind == Standing::Kind::holds) {
      notes_->add(row, note);
    }
    record(row, standing, false);
  }

  void record(std::size_t row, const std::optional<Standing>& standing, bool from_notes) {
    const std::scoped_lock lock(mutex_);
    audit_.holds[row] = standing && standing->kind == Standing::Kind::holds;
    // Rows are dealt in order, so the first that is broken is named whatever the threads.
    if (standing && !audit_.holds[row] && (audit_.objection.empty() || row < objected_row_)) {
      audit_.objection = row_name(plan_, purpose_, row) + ": " + standing->reason;
      objected_row_ = row;
    }
    ++progress_.done;
    progress_.resumed += from_notes ? 1 : 0;
    if (options_.progress) {
      options_.progress(progress_);
    }
  }

  const Plan& plan_;
  Purpose purpose_;
  const RecordFile& rows_;
  RecordFile* notes_;
  const FolderOptions& options_;
  std::vector<std::size_t> stored_;

  std::mutex mutex_;
  std::size_t dealt_ = 0;
  Progress progress_;
  Audit audit_;
  std::size_t objected_row_ = 0;
  std::exception_ptr error_;
};

}  // namespace

Audit audit_rows(const Plan& plan, Purpose purpose, const RecordFile& rows, RecordFile* notes,
                 const FolderOptions& options) {
  Auditor auditor(plan, purpose, rows, notes, options);
  on_each_thread(
      options.threads, [&] { auditor.work(); }, options.stop);
  return auditor.conclude();
}

}  // namespace carillon
