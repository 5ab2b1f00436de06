#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "background/background_newton.hpp"
#include "carillon/solve/solve.hpp"
#include "solve/walk.hpp"

namespace carillon {
namespace {

/// What the limits at the horizon and at infinity lose to rounding.
constexpr double rounding = 1e-11;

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

// The error is the largest change of a quantity between two resolutions, with a margin.
BackgroundResult finish_background(Hole hole, double tolerance) {
  hole = sharpened(hole, tolerance / 100);
  BackgroundResult result = measure(hole);
  for (bool first = true; hole.background; first = false) {
    const Hole finer = sharpened(hole, hole.truncation / 30);
    BackgroundResult next = measure(finer);
    double change = 0;
    for (std::size_t k = 0; k < next.quantities.size(); ++k) {
      change = std::max(change, std::abs(next.quantities[k] - result.quantities[k]));
    }
    next.error += 2 * change + 100 * finer.truncation;
    const bool helped = finer.truncation < hole.truncation / 3;
    if (first || next.error < result.error) {
      result = next;
    }
    hole = finer;
    if (!helped || std::max(result.error, result.residual) <= tolerance) {
      break;
    }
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

void solve_backgrounds(const Theory& theory, const Track& track, const SolverOptions& options,
                       const BackgroundSink& sink, const std::stop_token& stop) {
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
