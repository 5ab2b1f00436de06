#include "dealing/workload.hpp"

#include <chrono>
#include <thread>

#include "algebra/stopping.hpp"
#include "carillon/run/cluster.hpp"
#include "dealing/dealer.hpp"
#include "dealing/lanes.hpp"
#include "dealing/remote_dealer.hpp"

namespace carillon {
namespace {

/// Returns whether there was a job.
///
/// No exception may reach oneTBB: it would cancel the loops inside the other threads' solves, and
/// those would go on to report numbers from half-built matrices.
bool solve_job(const Workload& workload, Dealer& dealer, const std::stop_token& stop) {
  const RowSink sink = [&](std::size_t row, const std::string& encoded) {
    try {
      // The stop may have cut this row's solves short.
      if (!stop.stop_requested()) {
        dealer.accept(row, encoded);
      }
    } catch (...) {
      dealer.fail(std::current_exception());
    }
  };
  try {
    if (const std::optional<Job> job = dealer.next_job(Asker::solver)) {
      workload.solve(*job, sink, dealer.stop_token());
      return true;
    }
  } catch (const Stopped&) {
    dealer.stop();
  } catch (...) {
    dealer.fail(std::current_exception());
  }
  return false;
}

/// For the rows of other processes, which may lead to more jobs. False if none can come.
bool wait_for_jobs(Dealer& dealer) {
  constexpr std::chrono::milliseconds pause{5};
  if (!dealer.expects_jobs()) {
    return false;
  }
  std::this_thread::sleep_for(pause);
  return true;
}

void solve_on_threads(const Workload& workload, Dealer& dealer, const RunOptions& options) {
  const std::stop_callback pass_on(options.stop, [&] { dealer.stop(); });
  const bool shares_machine = options.threads == 0 && options.cluster != nullptr;
  const int threads = shares_machine ? options.cluster->default_threads() : options.threads;
  try {
    while_jobs_come(
        threads, [&] { return solve_job(workload, dealer, options.stop); },
        [&] { return wait_for_jobs(dealer); }, options.stop);
  } catch (...) {
    dealer.fail(std::current_exception());
  }
}

}  // namespace

void run_workload(const Workload& workload, const RunOptions& options,
                  const ProgressCallback& progress) {
  Cluster* const cluster = options.cluster;
  if (cluster != nullptr && !cluster->leads()) {
    RemoteDealer dealer(*cluster, workload.key);
    solve_on_threads(workload, dealer, options);
    cluster->leave();
    return;
  }
  Ledger ledger(workload, options.checkpoint, progress);
  {
    std::jthread server;
    if (cluster != nullptr) {
      server = std::jthread([&] {
        const std::stop_callback pass_on(options.stop, [&] { ledger.stop(); });
        cluster->serve([&](std::string_view question) {
          return answer_remote_dealer(ledger, workload.key, question);
        });
      });
    }
    solve_on_threads(workload, ledger, options);
  }
  ledger.close();
}

}  // namespace carillon
