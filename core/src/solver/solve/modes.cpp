#include "solve/modes.hpp"

#include <fmt/format.h>

#include <cmath>

#include "background/instability.hpp"
#include "continuation/allowance.hpp"
#include "continuation/mode_follower.hpp"
#include "continuation/origin.hpp"
#include "continuation/refinement.hpp"
#include "shift/effective.hpp"
#include "shift/shift.hpp"
#include "solve/admission.hpp"
#include "solve/bound_states.hpp"
#include "solve/walk.hpp"
#include "soundness/diagnosis.hpp"
#include "sweep/sweep.hpp"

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
                       const std::optional<Complex>& guess, const Refining& how) {
  Refined refined = refine_as_asked(problem, tracked, how);
  problem.require_valid_contour(refined.state);
  const NewtonResult& solution = refined.state.solution;
  const bool fixed = problem.options.radial_degree || problem.options.angular_width;
  if (!std::isfinite(refined.error) ||
      (!fixed && refined.error > largest_error * label_radius(tracked.hole))) {
    return failure(refined.is_cut_short ? fmt::format("the frequency takes too long to settle; {}",
                                                      cure_for_allowance)
                                        : "the frequency does not settle as the resolution grows");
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
    const std::string cause =
        refined.is_cut_short ? fmt::format("more resolution takes too long; {}", cure_for_allowance)
                             : "more resolution does not help, or does not fit";
    add_message(result,
                fmt::format("the error {:.1e} is above the tolerance {:.1e}: {}", result.error,
                            problem.options.tolerance, fixed ? "the resolution is fixed" : cause));
  }
  add_message(result, instability_of(tracked.hole));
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

/// Takes out of the visiting order the rows on one side of the origin, if they are many.
std::vector<SweepRow> take_side(const Description& description, const Track& track, double sign,
                                bool has_guess, std::vector<std::size_t>& order) {
  const auto distance = [&](std::size_t k) {
    return sign * rotation_of(description, track.points[k]);
  };
  std::vector<SweepRow> rows;
  for (const std::size_t k : order) {
    if (distance(k) > 0) {
      rows.push_back({k, distance(k), has_guess && track.indices[k] == 0});
    }
  }
  if (rows.size() < shortest_line) {
    return {};
  }
  std::erase_if(order, [&](std::size_t k) { return distance(k) > 0; });
  return rows;
}

}  // namespace

// Bound states, shifts and effective couplings have more to them than omega and its error, and a
// fixed resolution asks for the solves themselves.
bool may_interpolate(const Theory& theory, const ModeLabel& label, const ParameterValues& point,
                     const SolverOptions& options, const std::optional<ShiftRequest>& shift) {
  return options.interpolate && !options.radial_degree && !options.angular_width && !shift &&
         label.kind != ModeKind::bound && !effective_step(theory, point) &&
         !side_branch_of(theory, point);
}

void solve_track(const Theory& theory, const ModeRequest& mode, const Track& track,
                 const SolverOptions& options, const std::optional<ShiftRequest>& shift,
                 const ModeSink& sink, const std::stop_token& stop) {
  solve_track(theory, mode, track, options, shift, {}, sink, stop);
}

void solve_track(const Theory& theory, const ModeRequest& mode, const Track& asked,
                 const SolverOptions& options, const std::optional<ShiftRequest>& shift,
                 const TrackAim& aim, const ModeSink& receiver, const std::stop_token& stop) {
  const Track track = admitted_points(theory, mode, asked, options, shift, receiver);
  const ModeSink cautioned = with_cautions(theory, track, receiver);
  const ModeSink sink = with_diagnoses(theory, mode.label, track, options, cautioned);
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
  const auto finish = [&](std::size_t k, const ModeState& state, double share) {
    return finish_mode(problem, state, track.indices[k] == 0 ? mode.guess : std::nullopt,
                       {share, aim.holes});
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
          ModeResult result = finish(k, state, aim.share);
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

  std::vector<std::size_t> order = visiting_order(theory.description(), track);
  std::vector<std::vector<SweepRow>> sweeps;
  if (!order.empty() && may_interpolate(theory, mode.label, track.points[0], options, shift)) {
    for (const double sign : {1, -1}) {
      sweeps.push_back(take_side(theory.description(), track, sign, mode.guess.has_value(), order));
    }
    std::erase_if(sweeps, [](const std::vector<SweepRow>& rows) { return rows.empty(); });
  }
  run_stages(order, arrive, stop);
  for (const std::vector<SweepRow>& rows : sweeps) {
    sweep([&] { return walk.set_out(track.points[rows.front().index]); }, rows,
          {options.tolerance, aim.share * options.tolerance, aim.details, mode.label.l}, finish,
          [&](std::size_t k, ModeResult result) { sink(track.indices[k], std::move(result)); },
          stop);
  }
}

ModeResult solve_mode(const Theory& theory, const ModeRequest& mode, const ParameterValues& point,
                      const SolverOptions& options, const std::optional<ShiftRequest>& shift) {
  ModeResult result;
  solve_track(theory, mode, {{0}, {point}}, options, shift,
              [&](std::size_t /*index*/, ModeResult found) { result = std::move(found); });
  return result;
}

}  // namespace carillon
