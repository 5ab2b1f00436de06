#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "background/background_newton.hpp"
#include "background/instability.hpp"
#include "carillon/solve/solve.hpp"
#include "shift/effective.hpp"
#include "solve/admission.hpp"
#include "solve/walk.hpp"
#include "soundness/violation.hpp"

namespace carillon {
namespace {

/// What the limits at the horizon and at infinity lose to rounding.
constexpr double rounding = 1e-11;
constexpr double infinite = std::numeric_limits<double>::infinity();

/// A truncation so far below that rounding needs no second solve.
constexpr double negligible_truncation = rounding / 100;
/// Each solve aims at a truncation this many times smaller, and has helped if it is this many.
constexpr double gain_sought = 30;
constexpr double gain_that_helps = 3;
/// Quantities can be this much worse than the truncation. It is asked for once the first finer
/// solve has fallen short.
constexpr double truncation_margin = 200;
/// A solve that is no better says something about the error only if the truncation is below this,
/// where rounding is the cause.
constexpr double near_rounding = 1e-9;
/// The error is so many times the change between two solves, plus so many truncations.
constexpr double changes_in_error = 2;
constexpr double truncations_in_error = 30;

BackgroundResult measure(const Hole& hole) {
  BackgroundResult result;
  result.quantities = hole.black_hole->background().quantities();
  if (hole.background) {
    result.residual =
        residual_off_grid(*hole.model->find<BackgroundEquations>(), hole.values, *hole.background);
  }
  if (!std::ranges::all_of(result.quantities, [](double value) { return std::isfinite(value); })) {
    throw std::domain_error("a quantity of the black hole is not a finite number");
  }
  return result;
}

/// The truncation alone would not do: near the end of a branch it can be a thousand times smaller.
double error_from(const BackgroundResult& coarse, const BackgroundResult& fine, double truncation) {
  double change = 0;
  for (std::size_t k = 0; k < fine.quantities.size(); ++k) {
    change = std::max(change, std::abs(fine.quantities[k] - coarse.quantities[k]));
  }
  return rounding + changes_in_error * change + truncations_in_error * truncation;
}

bool meets(const BackgroundResult& result, double tolerance) {
  return std::max(result.error, result.residual) <= tolerance;
}

BackgroundResult with_status(BackgroundResult result, double tolerance) {
  if (!std::isfinite(result.error)) {
    return {.message = "the black hole does not settle as the resolution grows"};
  }
  result.status = meets(result, tolerance) ? Status::converged : Status::inaccurate;
  if (result.status == Status::inaccurate) {
    result.message = fmt::format(
        "the error {:.1e} or the residual {:.1e} is above the tolerance {:.1e}, and more "
        "resolution does not help",
        result.error, result.residual, tolerance);
  }
  return result;
}

/// Solves at rising resolutions while that helps, and keeps the solve with the least error.
BackgroundResult finish_background(Hole hole, double tolerance) {
  require_solution(hole, tolerance);
  BackgroundResult last = measure(hole);
  last.error = hole.truncation < negligible_truncation ? rounding : infinite;
  BackgroundResult best = last;
  double accuracy = tolerance;
  for (bool helped = hole.background != nullptr; helped && !meets(best, tolerance);) {
    std::optional<Hole> finer = sharpened(hole, std::min(hole.truncation / gain_sought, accuracy));
    helped = finer->truncation < hole.truncation / gain_that_helps;
    if (!helped) {
      finer = hole.truncation < near_rounding ? solved_again(hole) : std::nullopt;
    }
    if (finer) {
      hole = *finer;
      const BackgroundResult coarse = std::exchange(last, measure(hole));
      last.error = error_from(coarse, last, hole.truncation);
      best = last.error < best.error ? last : best;
    }
    accuracy = tolerance / truncation_margin;
  }
  return with_status(std::move(best), tolerance);
}

void add_note(BackgroundResult& result, const std::string& note) {
  result.message += (result.message.empty() || note.empty() ? "" : "; ") + note;
}

/// Moves a result at the base of the step to its end.
BackgroundResult to_first_order(BackgroundResult result, ModelCache& models, const Hole& base,
                                const EffectiveStep& step, double tolerance) {
  if (result.status == Status::failed) {
    return result;
  }
  const QuantityChanges changes = quantity_changes(models, base, step, tolerance);
  std::ranges::transform(result.quantities, changes.values, result.quantities.begin(), std::plus());
  result.error += changes.error;
  result.message.clear();
  result = with_status(std::move(result), tolerance);
  add_note(result, step.note);
  return result;
}

}  // namespace

void solve_backgrounds(const Theory& theory, const Track& asked, const SolverOptions& options,
                       const BackgroundSink& receiver, const std::stop_token& stop) {
  const Track track = admitted_points(theory, asked, options, receiver);
  const BackgroundSink sink = with_cautions(theory, track, receiver);
  Walk<Hole, Follower> walk(
      theory,
      [&](const ParameterValues& origin) {
        return hole_at_origin(theory, origin, {}, {options.trace, "background"});
      },
      [&](Leg leg, const Hole& start) { return Follower(std::move(leg), start, stop); });

  ModelCache models(theory);

  const auto report = [&](std::size_t k, BackgroundResult result) -> Report {
    return [&, k, result = std::move(result)] { sink(track.indices[k], result); };
  };
  const auto fail = [&](std::size_t k) {
    return stop.stop_requested() ? Report() : report(k, {.message = current_reason()});
  };
  const auto arrive = [&](std::size_t k) -> Finish {
    try {
      const std::optional<EffectiveStep> step = effective_step(theory, track.points[k]);
      return [&, k, step, hole = walk.reach(step ? step->base : track.points[k])] {
        try {
          BackgroundResult result = finish_background(hole, options.tolerance);
          if (step) {
            result = to_first_order(result, models, hole, *step, options.tolerance);
          }
          add_note(result, hole.note);
          add_note(result, instability_of(hole));
          return report(k, std::move(result));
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
