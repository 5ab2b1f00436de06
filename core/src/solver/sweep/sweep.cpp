#include "sweep/sweep.hpp"

#include <tbb/task_arena.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "algebra/blas_threads.hpp"
#include "solve/walk.hpp"
#include "sweep/trail.hpp"

namespace carillon {
namespace {

/// Interpolation magnifies the nodes' errors by up to about two, and adds its own. Most solves end
/// well below their goal, which leaves room for that.
constexpr double share_for_nodes = 0.5;

class Sweep {
 public:
  Sweep(const ModeFollower& start, const std::vector<SweepRow>& rows, const FinishRow& finish,
        const ModeSink& sink, const std::stop_token& stop)
      : rows_(rows),
        finish_(finish),
        sink_(sink),
        stop_(stop),
        trail_(start, rows.back().distance) {}

  void run(const LineOptions& options) {
    std::vector<std::size_t> on_line;
    std::vector<std::size_t> others;
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      const SweepRow& row = rows_[k];
      const bool is_repeated = k > 0 && row.distance == rows_[k - 1].distance;
      (row.must_be_solved || is_repeated || row.distance > trail_.length() ? others : on_line)
          .push_back(k);
    }
    if (on_line.size() < shortest_line) {
      others.insert(others.end(), on_line.begin(), on_line.end());
      std::ranges::sort(others);
    } else {
      run_line(on_line, options);
    }
    solve(others, options.goal / options.tolerance, false,
          [](std::size_t /*row*/, const ModeResult&) {});
  }

 private:
  using Keep = std::function<void(std::size_t row, const ModeResult&)>;

  void run_line(const std::vector<std::size_t>& on_line, const LineOptions& options) {
    std::vector<double> distances(on_line.size());
    std::ranges::transform(on_line, distances.begin(),
                           [&](std::size_t row) { return rows_[row].distance; });
    Line line(trail_.smoothed(std::move(distances)), options);
    const auto fill = [&](std::size_t place, ModeResult result) {
      if (!stop_.stop_requested()) {
        sink_(rows_[on_line[place]].index, std::move(result));
      }
    };
    const auto keep = [&](std::size_t row, const ModeResult& result) {
      line.add(std::ranges::lower_bound(on_line, row) - on_line.begin(), result);
    };
    const double share = options.goal / options.tolerance;
    while (!stop_.stop_requested()) {
      std::vector<std::size_t> wanted = line.review(fill);
      if (wanted.empty()) {
        return;
      }
      std::ranges::transform(wanted, wanted.begin(), [&](std::size_t at) { return on_line[at]; });
      if (line.has_given_up()) {
        solve(wanted, share, false, keep);
      } else {
        // The furthest take longest, and should not start last.
        std::ranges::reverse(wanted);
        solve(wanted, share_for_nodes * share, true, keep);
      }
    }
  }

  void solve(const std::vector<std::size_t>& order, double share, bool stay, const Keep& keep) {
    const auto report = [&](std::size_t row, ModeResult result) -> Report {
      if (result.status == Status::failed && stop_.stop_requested()) {
        return {};
      }
      return [&, row, result = std::move(result)] {
        keep(row, result);
        sink_(rows_[row].index, result);
      };
    };
    const auto arrive = [&](std::size_t row) -> Finish {
      try {
        return [&, row, state = trail_.reach(rows_[row].distance, stay)] {
          try {
            return report(row, finish_(rows_[row].index, state, share));
          } catch (...) {
            return report(row, {.message = current_reason()});
          }
        };
      } catch (...) {
        return [&, row, reason = current_reason()] { return report(row, {.message = reason}); };
      }
    };
    run_stages(order, arrive, stop_);
  }

  const std::vector<SweepRow>& rows_;
  const FinishRow& finish_;
  const ModeSink& sink_;
  const std::stop_token& stop_;
  Trail trail_;
};

}  // namespace

void sweep(const std::function<ModeFollower()>& set_out, const std::vector<SweepRow>& rows,
           const LineOptions& options, const FinishRow& finish, const ModeSink& sink,
           const std::stop_token& stop) {
  const SingleThreadedBlas blas;
  std::optional<Sweep> under_way;
  std::string reason;
  try {
    // As in run_stages, a thread that waits inside a solve must not pick up another.
    tbb::this_task_arena::isolate([&] { under_way.emplace(set_out(), rows, finish, sink, stop); });
  } catch (...) {
    reason = current_reason();
  }
  if (under_way) {
    under_way->run(options);
    return;
  }
  for (auto row = rows.begin(); row != rows.end() && !stop.stop_requested(); ++row) {
    sink(row->index, {.message = reason});
  }
}

}  // namespace carillon
