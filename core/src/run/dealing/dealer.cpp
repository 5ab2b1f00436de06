#include "dealing/dealer.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "algebra/blas_threads.hpp"
#include "algebra/heap.hpp"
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

std::optional<Job> Ledger::next_job(Asker asker) {
  // A planner may use OpenBLAS, which is then safe only for the threads that were counted on.
  const bool may_plan = asker == Asker::solver || (blas_allows_threads() && !is_memory_capped());
  const std::scoped_lock lock(mutex_);
  for (auto group = groups_.begin(); !stopped();) {
    if (group == groups_.end()) {
      std::optional<Job> job = next_track();
      if (!job || !workload_.plan) {
        return job;
      }
      group = groups_.insert(group, {workload_.plan(*job)});
      plan_round(*group);
    } else if (group->awaited.empty() && may_plan) {
      plan_round(*group);
      group = group->awaited.empty() ? groups_.erase(group) : group;
    } else if (group->jobs.empty()) {
      ++group;
    } else {
      Job job = std::move(group->jobs.front());
      group->jobs.pop_front();
      return job;
    }
  }
  return std::nullopt;
}

bool Ledger::expects_jobs() {
  const std::scoped_lock lock(mutex_);
  return !stopped() && !groups_.empty();
}

std::optional<Job> Ledger::next_track() {
  const std::size_t tracks = workload_.tracks.size();
  while (dealt_ < workload_.passes * tracks) {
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

void Ledger::plan_round(Group& group) {
  const auto sink = [&](std::size_t row, const std::string& encoded) {
    if (!stopped()) {
      record(row, encoded);
    }
  };
  for (Job& job : group.planner->next_jobs(sink)) {
    for (const std::size_t point : job.points) {
      group.awaited.insert(job.pass * workload_.points + point);
    }
    group.jobs.push_back(std::move(job));
  }
}

void Ledger::accept(std::size_t row, const std::string& encoded) {
  const std::scoped_lock lock(mutex_);
  record(row, encoded);
  for (Group& group : groups_) {
    if (group.awaited.erase(row) > 0) {
      group.planner->note(row, encoded);
    }
  }
}

void Ledger::record(std::size_t row, const std::string& encoded) {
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
