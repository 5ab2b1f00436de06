#include "solve/bound_states.hpp"

#include <limits>

#include "bound/bound_row.hpp"
#include "bound/bound_series.hpp"
#include "solve/walk.hpp"

namespace carillon {

void solve_bound_track(const Theory& theory, const ModeRequest& mode, const Track& track,
                       const SolverOptions& options, const ModeSink& sink,
                       const std::stop_token& stop) {
  const ModeProblem problem{mode.label, options};
  std::vector<BoundState> series;
  // What fails before the hole turns fails every point of the track.
  std::exception_ptr failure_at_rest;
  const auto reach = [&](const ParameterValues& point) {
    if (failure_at_rest) {
      std::rethrow_exception(failure_at_rest);
    }
    try {
      if (series.empty()) {
        series = bound_series(theory, {mode.label}, point, std::numeric_limits<double>::infinity(),
                              options, stop);
        static_cast<void>(series.back().reach(at_rest(theory.description(), point)));
      }
    } catch (...) {
      failure_at_rest = std::current_exception();
      throw;
    }
    return series.back().reach(point);
  };

  const auto report = [&](std::size_t k, ModeResult result) -> Report {
    if (result.status == Status::failed && stop.stop_requested()) {
      return {};
    }
    return [&, k, result = std::move(result)] { sink(track.indices[k], result); };
  };
  const auto arrive = [&](std::size_t k) -> Finish {
    try {
      return [&, k, state = reach(track.points[k])] {
        try {
          ModeResult result = finish_bound_state(problem, state);
          if (mode.guess && track.indices[k] == 0 && result.message.empty()) {
            result.message = "a bound state is found with no guess, so the guess was set aside";
          }
          return report(k, std::move(result));
        } catch (...) {
          return report(k, {.message = current_reason()});
        }
      };
    } catch (...) {
      return [failed = report(k, {.message = current_reason()})] { return failed; };
    }
  };
  run_stages(visiting_order(theory.description(), track), arrive, stop);
}

}  // namespace carillon
