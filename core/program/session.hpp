// What the commands that solve an input file share: the plan, the other MPI processes and the
// folder of --out, which stays locked until the last file is written.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "carillon/plan/read_plan.hpp"
#include "carillon/run/cluster.hpp"
#include "carillon/run/run_modes.hpp"
#include "carillon/store/output_directory.hpp"
#include "program/console.hpp"
#include "program/options.hpp"

namespace carillon {

class Session {
 public:
  /// Reads the file with the overrides, and prints the reader's warnings.
  Session(const Options& options, Purpose purpose);

  [[nodiscard]] const Plan& plan() const { return plan_; }

  /// False in the MPI processes that only solve. They get no rows, and print nothing.
  [[nodiscard]] bool leads() const { return !cluster_ || cluster_->leads(); }

  /// Null without --out.
  [[nodiscard]] Checkpoint* checkpoint() { return out_ ? &out_->checkpoint() : nullptr; }

  /// Calls run_modes, run_spectra or run_backgrounds, with a progress line that counts `unit`.
  template <class Run>
  [[nodiscard]] auto solve(Run run, std::string_view unit) {
    ProgressLine line(options_, unit);
    return run(plan_,
               {.threads = options_.threads, .checkpoint = checkpoint(), .cluster = cluster_.get()},
               [&](const Progress& now) { line.show(now.done, now.total, now.resumed); });
  }

 private:
  void report_resumption() const;

  const Options& options_;
  Plan plan_;
  std::unique_ptr<Cluster> cluster_;
  std::optional<OutputDirectory> out_;
};

}  // namespace carillon
