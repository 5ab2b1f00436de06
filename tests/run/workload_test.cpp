#include "dealing/workload.hpp"

#include <doctest/doctest.h>
#include <oneapi/tbb/parallel_for.h>

#include <atomic>
#include <latch>
#include <numeric>
#include <random>
#include <thread>

#include "carillon/store/checkpoint.hpp"
#include "run/memory_cluster.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

constexpr std::size_t row_count = 60;

/// Five passes over three interleaved tracks. A row's "result" is its number.
struct Counting {
  Counting() {
    workload.solve = [this](const Job& job, const RowSink& sink, const std::stop_token& stop) {
      before_job(job);
      for (auto point = job.points.rbegin(); point != job.points.rend() && !stop.stop_requested();
           ++point) {
        const std::size_t row = job.pass * workload.points + *point;
        ++solves[row];
        sink(row, std::to_string(row));
      }
    };
    workload.keep = [this](std::size_t row, const std::string& encoded) { kept[row] += encoded; };
  }

  [[nodiscard]] int solved_rows() const { return std::accumulate(solves.begin(), solves.end(), 0); }

  void check_complete() const {
    for (std::size_t row = 0; row < row_count; ++row) {
      CHECK(kept[row] == std::to_string(row));
      CHECK(solves[row] == 1);
    }
  }

  Workload workload{
      .passes = 5, .points = 12, .tracks = {{0, 3, 6, 9}, {1, 4, 7, 10}, {2, 5, 8, 11}}};
  std::function<void(const Job&)> before_job = [](const Job&) {};
  std::vector<std::atomic<int>> solves = std::vector<std::atomic<int>>(row_count);
  std::vector<std::string> kept{row_count};
};

/// Calls `lead` as rank 0, while two other ranks run `theirs`.
void with_two_workers(const Workload& theirs, const Rank& lead) {
  testing::with_two_workers([&](const RunOptions& options) { run_workload(theirs, options, {}); },
                            lead);
}

}  // namespace

TEST_CASE("every row is solved once and lands in its place, whatever the threads") {
  for (const int threads : {1, 2, 7}) {
    Counting run;
    std::size_t calls = 0;
    run_workload(run.workload, {.threads = threads}, [&](const Progress& now) {
      CHECK(now.done == calls++);
      CHECK(now.total == row_count);
    });
    run.check_complete();
    CHECK(calls == row_count + 1);
  }
}

TEST_CASE("as many jobs run at once as there are threads, even beyond the cores") {
  Counting run;
  std::latch all_started(3);
  run.before_job = [&](const Job& job) {
    if (job.pass == 0) {
      all_started.arrive_and_wait();
    }
  };
  run_workload(run.workload, {.threads = 3}, {});
  run.check_complete();
}

TEST_CASE("a run that is stopped again and again solves no row twice") {
  const ScratchFolder folder;
  std::mt19937 random(9);
  Counting run;
  std::size_t done = 0;
  int stops = 0;
  while (done < row_count) {
    Checkpoint checkpoint(folder.path() / "checkpoint.bin", 7, row_count);
    const std::size_t before = done;
    const std::size_t stop_at = done + random() % 9;
    std::stop_source stop;
    run.kept.assign(row_count, "");
    try {
      run_workload(run.workload,
                   {.threads = 2, .checkpoint = &checkpoint, .stop = stop.get_token()},
                   [&](const Progress& now) {
                     CHECK(now.resumed == before);
                     done = now.done;
                     if (done >= stop_at) {
                       stop.request_stop();
                     }
                   });
      REQUIRE(done == row_count);
    } catch (const Interrupted&) {
      ++stops;
    }
  }
  run.check_complete();
  CHECK(stops > 5);
}

TEST_CASE("an error in one job stops the run, but cuts short no loop inside another") {
  Counting run;
  std::latch both_started(2);
  std::atomic<int> steps = 0;
  run.workload.solve = [&](const Job& job, const RowSink&, const std::stop_token& stop) {
    both_started.arrive_and_wait();
    if (job.points.front() == 0) {
      throw std::runtime_error("disk full");
    }
    while (!stop.stop_requested()) {
      std::this_thread::yield();
    }
    tbb::parallel_for(0, 100'000, [&](int) { ++steps; });
  };
  CHECK_THROWS_WITH(run_workload(run.workload, {.threads = 2}, {}), "disk full");
  CHECK(steps == 100'000);
}

TEST_CASE("while the leader is busy with one track, the other processes take all the rest") {
  Counting run;
  std::latch rest_done(1);
  std::atomic<int> own_jobs = 0;
  Workload own = run.workload;
  own.solve = [&](const Job& job, const RowSink& sink, const std::stop_token& stop) {
    ++own_jobs;
    rest_done.wait();
    run.workload.solve(job, sink, stop);
  };
  with_two_workers(run.workload, [&](const RunOptions& options) {
    run_workload(own, options, [&](const Progress& now) {
      if (now.done == row_count - 4) {
        rest_done.count_down();
      }
    });
  });
  run.check_complete();
  CHECK(own_jobs <= 1);
}

TEST_CASE("trouble in a cluster reaches the leader, and leaves no process waiting") {
  Counting own;
  Counting theirs;
  own.workload.solve = [](const Job&, const RowSink&, const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      std::this_thread::yield();
    }
  };
  const auto lead = [&](const RunOptions& options) { run_workload(own.workload, options, {}); };

  SUBCASE("another process has another plan") {
    theirs.workload.key = 1;
    CHECK_THROWS_AS(with_two_workers(theirs.workload, lead), InputError);
    CHECK(theirs.solved_rows() == 0);
  }
  SUBCASE("another process fails") {
    theirs.before_job = [](const Job&) { throw std::runtime_error("out of memory"); };
    CHECK_THROWS_WITH(with_two_workers(theirs.workload, lead), doctest::Contains("out of memory"));
  }
  SUBCASE("the leader cannot keep a row") {
    own.workload.keep = [](std::size_t, const std::string&) {
      throw std::runtime_error("disk full");
    };
    CHECK_THROWS_WITH(with_two_workers(theirs.workload, lead), "disk full");
    CHECK(theirs.solved_rows() <= 2);
  }
  SUBCASE("the leader gives up before it starts") {
    with_two_workers(theirs.workload, [](const RunOptions&) {});
    CHECK(theirs.solved_rows() == 0);
  }
}

}  // namespace carillon::testing
