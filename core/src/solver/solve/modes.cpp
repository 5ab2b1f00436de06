#include <fmt/format.h>

#include <cmath>

#include "carillon/solve/solve.hpp"
#include "continuation/mode_follower.hpp"
#include "continuation/origin.hpp"
#include "continuation/refinement.hpp"
#include "shift/effective.hpp"
#include "shift/shift.hpp"
#include "solve/admission.hpp"
#include "solve/bound_states.hpp"
#include "solve/walk.hpp"

namespace carillon {
namespace {

/// In label radii: the largest error with which a mode keeps its label, and how near a guess must
/// lead to count as the same mode.
constexpr double largest_error = 0.2;
constexpr double same_root = 0.1;
/// What Newton's method settles to from a guess, as a share of the tolerance.
constexpr double precision_share = 0.01;

using ModeWalk = Walk<ModeState, ModeFollower>;

ModeWalk walk_for(const Theory& theory, const ModeProblem& problem, const std::stop_token& stop) {
  return {theory,
          [&](const ParameterValues& origin) { return mode_at_origin(theory, problem, origin); },
          [&](const Leg& leg, const ModeState& start) {
            return ModeFollower(problem, leg, start, stop);
          }};
}

void add_message(ModeResult& result, const std::string& text) {
  if (!text.empty()) {
    result.message += (result.message.empty() ? "" : "; ") + text;
  }
}

ModeResult failure(const std::string& reason) {
  ModeResult result;
  result.message = reason;
  return result;
}

/// Runs Newton's method from the user's guess, and says so if that does not lead to the mode.
void try_guess(const ModeProblem& problem, const ModeState& mode, Complex guess,
               ModeResult& result) {
  const NewtonResult& known = mode.solution;
  const ModeSystem system =
      problem.system(mode.hole, known.record.resolution, known.expansion.contour, guess);
  const NewtonResult found =
      solve_by_newton(system, {guess, known.expansion},
                      {.method = problem.options.linear_solver,
                       .precision = precision_share * problem.options.tolerance});
  result.solves.insert(result.solves.begin(), found.record);
  const bool astray = std::abs(found.omega - known.omega) > same_root * label_radius(mode.hole);
  trace(mode.hole, "guess", found, astray ? "set aside" : "leads to the mode");
  if (astray) {
    add_message(result, found.converged
                            ? fmt::format("the guess does not match the label: it leads to another "
                                          "mode, near {:.4f}{:+.4f}i, and was set aside",
                                          found.omega.real(), found.omega.imag())
                            : "the guess does not lead to this mode, and was set aside");
  }
}

ModeResult finish_mode(const ModeProblem& problem, const ModeState& tracked,
                       const std::optional<Complex>& guess) {
  Refined refined = refine_as_asked(problem, tracked);
  problem.require_valid_contour(refined.state);
  const NewtonResult& solution = refined.state.solution;
  const bool fixed = problem.options.radial_degree || problem.options.angular_width;
  if (!std::isfinite(refined.error) ||
      (!fixed && refined.error > largest_error * label_radius(tracked.hole))) {
    return failure("the frequency does not settle as the resolution grows");
  }
  if (side_of(problem.label) * solution.omega.real() < refined.error && !fixed) {
    return failure(
        "the mode has reached the imaginary axis, where it loses its label; `carillon spectrum` "
        "finds such modes");
  }
  ModeResult result{Status::converged,
                    solution.omega,
                    refined.error,
                    {},
                    std::nullopt,
                    as_expansion(solution.expansion),
                    std::move(refined.solves),
                    solution.expansion.contour};
  if (result.error > problem.options.tolerance) {
    result.status = Status::inaccurate;
    add_message(result, fmt::format("the error {:.1e} is above the tolerance {:.1e}: {}",
                                    result.error, problem.options.tolerance,
                                    fixed ? "the resolution is fixed"
                                          : "more resolution does not help, or does not fit"));
  }
  if (guess) {
    try_guess(problem, refined.state, *guess, result);
  }
  return result;
}

/// Moves a result at the base of the step to its end. The fields there are not known.
void add_first_order(ModelCache& models, const ModeProblem& problem, const ModeState& base,
                     const EffectiveStep& step, ModeResult& result) {
  const double tolerance = problem.options.tolerance;
  const auto [shift, note] =
      leading_shift(models, problem.with_defaults(), base, step.variation,
                    std::max(tolerance - result.error, tolerance / 2) / step.size);
  result.omega += step.size * shift.value;
  result.error += step.size * shift.error;
  result.expansion.series.clear();
  add_message(result, step.note);
  add_message(result, note);
  if (step.size * std::abs(shift.value) > label_radius(base.hole)) {
    add_message(result, "the change is not small beside the spacing of the overtones");
  }
  if (result.status == Status::converged && !(result.error <= tolerance)) {
    result.status = Status::inaccurate;
    add_message(result, fmt::format("the error {:.1e} is above the tolerance {:.1e}", result.error,
                                    tolerance));
  }
}

void add_shift(const ShiftResult& found, const ShiftRequest& request, ModeResult& result) {
  const Shift& shift = found.shift;
  result.shift = shift;
  if (result.message.find(found.note) == std::string::npos) {
    add_message(result, found.note);
  }
  if (!(shift.error <= request.tolerance)) {
    result.status = Status::inaccurate;
    add_message(result, fmt::format("the shift's error {:.1e} is above its tolerance {:.1e}",
                                    shift.error, request.tolerance));
  }
}

}  // namespace

void solve_track(const Theory& theory, const ModeRequest& mode, const Track& asked,
                 const SolverOptions& options, const std::optional<ShiftRequest>& shift,
                 const ModeSink& receiver, const std::stop_token& stop) {
  const Track track = admitted_points(theory, mode, asked, options, shift, receiver);
  const ModeSink sink = with_cautions(theory, track, receiver);
  if (mode.label.kind == ModeKind::bound) {
    solve_bound_track(theory, mode, track, options, sink, stop);
    return;
  }
  const ModeProblem problem{mode.label, options};
  ModeWalk walk = walk_for(theory, problem, stop);
  ModeWalk unshifted_walk = walk_for(theory, problem, stop);
  ModelCache models(theory);

  const auto report = [&](std::size_t k, ModeResult result) -> Report {
    if (result.status == Status::failed && stop.stop_requested()) {
      return {};
    }
    return [&, k, result = std::move(result)] { sink(track.indices[k], result); };
  };
  const auto unshifted_state = [&](ParameterValues point, const ModeState& state) {
    point.at(shift->parameter) = theory.description().parameters.at(shift->parameter).origin;
    if (effective_step(theory, point)) {
      throw std::invalid_argument(
          "a shift is taken with the other couplings of an effective theory at zero; set them so");
    }
    return point == state.hole.values ? state : unshifted_walk.reach(point);
  };
  const auto arrive = [&](std::size_t k) -> Finish {
    try {
      const std::optional<EffectiveStep> step = effective_step(theory, track.points[k]);
      const ModeState state = walk.reach(step ? step->base : track.points[k]);
      const ModeState unshifted = shift ? unshifted_state(track.points[k], state) : ModeState();
      return [&, k, step, state, unshifted] {
        try {
          ModeResult result =
              finish_mode(problem, state, track.indices[k] == 0 ? mode.guess : std::nullopt);
          if (step && result.status != Status::failed) {
            add_first_order(models, problem, state, *step, result);
          }
          if (shift && result.status != Status::failed) {
            add_shift(leading_shift(models, problem.with_defaults(), unshifted,
                                    Variation::of(theory.description(), shift->parameter),
                                    shift->tolerance),
                      *shift, result);
          }
          return report(k, std::move(result));
        } catch (...) {
          return report(k, failure(current_reason()));
        }
      };
    } catch (...) {
      return [&, k, reason = current_reason()] { return report(k, failure(reason)); };
    }
  };
  run_stages(visiting_order(theory.description(), track), arrive, stop);
}

ModeResult solve_mode(const Theory& theory, const ModeRequest& mode, const ParameterValues& point,
                      const SolverOptions& options, const std::optional<ShiftRequest>& shift) {
  ModeResult result;
  solve_track(theory, mode, {{0}, {point}}, options, shift,
              [&](std::size_t /*index*/, ModeResult found) { result = std::move(found); });
  return result;
}

}  // namespace carillon
