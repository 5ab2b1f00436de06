#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "background/background_newton.hpp"
#include "carillon/solve/solve.hpp"
#include "solve/admission.hpp"
#include "solve/walk.hpp"

namespace carillon {
namespace {

/// What the limits at the horizon and at infinity lose to rounding.
constexpr double rounding = 1e-11;
constexpr double infinite = std::numeric_limits<double>::infinity();

BackgroundResult measure(const Hole& hole) {
  BackgroundResult result;
  result.quantities = hole.black_hole->background().quantities();
  result.error = rounding;
  if (hole.background) {
    result.residual =
        residual_off_grid(*hole.model->find<BackgroundEquations>(), hole.values, *hole.background);
  }
  if (!std::ranges::all_of(result.quantities, [](double value) { return std::isfinite(value); })) {
    throw std::domain_error("a quantity of the black hole is not a finite number");
  }
  return result;
}

// The error is the largest change of a quantity between two resolutions, with a margin. The
// truncation alone can be a thousand times smaller, near the end of a branch.
BackgroundResult finish_background(Hole hole, double tolerance) {
  BackgroundResult result = measure(hole);
  if (hole.background) {
    result.error = hole.truncation < rounding / 100 ? rounding : infinite;
  }
  std::vector<double> previous = result.quantities;
  bool improving = true;
  for (double accuracy = tolerance;
       improving && hole.background && std::max(result.error, result.residual) > tolerance;
       accuracy = tolerance / 200) {
    Hole finer = sharpened(hole, std::min(hole.truncation / 30, accuracy));
    improving = finer.truncation < hole.truncation / 3;
    if (!improving) {
      // Only at rounding does a solve that is no better say anything about the error.
      const auto again = hole.truncation < 1e-9 ? solved_again(hole) : std::nullopt;
      if (!again) {
        break;
      }
      finer = *again;
    }
    BackgroundResult next = measure(finer);
    double change = 0;
    for (std::size_t k = 0; k < previous.size(); ++k) {
      change = std::max(change, std::abs(next.quantities[k] - previous[k]));
    }
    next.error += 2 * change + 30 * finer.truncation;
    previous = next.quantities;
    hole = finer;
    if (next.error < result.error) {
      result = std::move(next);
    }
  }
  if (!std::isfinite(result.error)) {
    return {.message = "the black hole does not settle as the resolution grows"};
  }
  result.status = Status::converged;
  if (!(std::max(result.error, result.residual) <= tolerance)) {
    result.status = Status::inaccurate;
    result.message = fmt::format(
        "the error {:.1e} or the residual {:.1e} is above the tolerance {:.1e}, and more "
        "resolution does not help",
        result.error, result.residual, tolerance);
  }
  return result;
}

}  // namespace

void solve_backgrounds(const Theory& theory, const Track& asked, const SolverOptions& options,
                       const BackgroundSink& receiver, const std::stop_token& stop) {
  const Track track = admitted_points(theory, asked, options, receiver);
  const BackgroundSink sink = with_cautions(theory, track, receiver);
  Walk<Hole, Follower> walk(
      theory, [&](const ParameterValues& origin) { return hole_at_origin(theory, origin, 0); },
      [&](Leg leg, const Hole& start) { return Follower(std::move(leg), start, stop); });

  const auto report = [&](std::size_t k, BackgroundResult result) -> Report {
    return [&, k, result = std::move(result)] { sink(track.indices[k], result); };
  };
  const auto fail = [&](std::size_t k) {
    return stop.stop_requested() ? Report() : report(k, {.message = current_reason()});
  };
  const auto arrive = [&](std::size_t k) -> Finish {
    try {
      return [&, k, hole = walk.reach(track.points[k])] {
        try {
          return report(k, finish_background(hole, options.tolerance));
        } catch (...) {
          return fail(k);
        }
      };
    } catch (...) {
      return [failed = fail(k)] { return failed; };
    }
  };
  run_stages(visiting_order(theory.description(), track), arrive, stop);
}

}  // namespace carillon
