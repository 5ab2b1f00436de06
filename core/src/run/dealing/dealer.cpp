#include "dealing/dealer.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "carillon/store/checkpoint.hpp"

namespace carillon {

Ledger::Ledger(const Workload& workload, Checkpoint* checkpoint, ProgressCallback report)
    : workload_(workload),
      checkpoint_(checkpoint),
      report_(report ? std::move(report) : [](const Progress&) {}),
      finished_(workload.passes * workload.points, false),
      progress_{.total = finished_.size()} {
  if (checkpoint_ != nullptr) {
    if (checkpoint_->rows() != progress_.total) {
      throw std::invalid_argument("the checkpoint was opened for another plan");
    }
    for (std::size_t row = 0; row < progress_.total; ++row) {
      if (!checkpoint_->has(row)) {
        continue;
      }
      if (const auto encoded = workload_.revive(row, checkpoint_->read_stored(row))) {
        workload_.keep(row, *encoded);
        finished_[row] = true;
        progress_.resumed = ++progress_.done;
      }
    }
  }
  report_(progress_);
}

std::optional<Job> Ledger::next_job() {
  const std::scoped_lock lock(mutex_);
  const std::size_t tracks = workload_.tracks.size();
  while (!stopped() && dealt_ < workload_.passes * tracks) {
    Job job{.pass = dealt_ / tracks};
    for (const std::size_t point : workload_.tracks[dealt_ % tracks]) {
      if (!finished_[job.pass * workload_.points + point]) {
        job.points.push_back(point);
      }
    }
    ++dealt_;
    if (!job.points.empty()) {
      return job;
    }
  }
  return std::nullopt;
}

void Ledger::accept(std::size_t row, const std::string& encoded) {
  const std::scoped_lock lock(mutex_);
  if (finished_.at(row)) {
    throw std::logic_error(fmt::format("row {} was solved twice", row));
  }
  if (checkpoint_ != nullptr) {
    checkpoint_->add(row, encoded);
  }
  workload_.keep(row, encoded);
  finished_[row] = true;
  ++progress_.done;
  report_(progress_);
}

void Ledger::fail(std::exception_ptr error) {
  stop();
  const std::scoped_lock lock(mutex_);
  if (!error_) {
    error_ = std::move(error);
  }
}

void Ledger::close() {
  if (error_) {
    std::rethrow_exception(error_);
  }
  if (checkpoint_ != nullptr) {
    checkpoint_->sync();
  }
  if (progress_.done < progress_.total) {
    throw Interrupted(fmt::format("stopped after {} of {} rows", progress_.done, progress_.total));
  }
}

}  // namespace carillon
