// Where a solver's thread gets its jobs and hands in its rows.
#pragma once

#include <cstddef>
#include <deque>
#include <exception>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "dealing/workload.hpp"

namespace carillon {

/// A thread that solves, or the one that answers other processes.
enum class Asker { solver, server };

/// Any thread may call any method.
class Dealer {
 public:
  virtual ~Dealer() = default;

  /// Unset when there is none for now, or after a stop.
  [[nodiscard]] virtual std::optional<Job> next_job(Asker asker) = 0;
  /// Whether rows that are still being solved may lead to more jobs.
  [[nodiscard]] virtual bool expects_jobs() = 0;
  virtual void accept(std::size_t row, const std::string& encoded) = 0;
  /// Stops the run, which then ends with the first of these errors.
  virtual void fail(std::exception_ptr error) = 0;

  void stop() { stop_.request_stop(); }
  [[nodiscard]] std::stop_token stop_token() const { return stop_.get_token(); }
  [[nodiscard]] bool stopped() const { return stop_.stop_requested(); }

 private:
  std::stop_source stop_;
};

/// The dealer of the leading process, and the one record of which rows are finished.
class Ledger final : public Dealer {
 public:
  /// Takes over the rows of the checkpoint, which may be null.
  Ledger(const Workload& workload, Checkpoint* checkpoint, ProgressCallback report);

  [[nodiscard]] std::optional<Job> next_job(Asker asker) override;
  [[nodiscard]] bool expects_jobs() override;
  void accept(std::size_t row, const std::string& encoded) override;
  void fail(std::exception_ptr error) override;

  /// Once all work has ended: throws the first error, or Interrupted if rows are missing.
  void close();

 private:
  /// A group of points whose Planner is at work.
  struct Group {
    std::unique_ptr<Planner> planner;
    std::deque<Job> jobs{};
    /// The rows of this round that have not come in.
    std::set<std::size_t> awaited{};
  };

  /// These need the lock.
  [[nodiscard]] std::optional<Job> next_track();
  void plan_round(Group& group);
  void record(std::size_t row, const std::string& encoded);

  const Workload& workload_;
  Checkpoint* checkpoint_;
  ProgressCallback report_;

  std::mutex mutex_;
  std::vector<bool> finished_;
  Progress progress_;
  /// Counts (pass, track) pairs. Jobs are made as they are asked for, so none waits in memory.
  std::size_t dealt_ = 0;
  /// A new one is opened only when these have no job to give, so they are few.
  std::list<Group> groups_;
  std::exception_ptr error_;
};

}  // namespace carillon
