#include "continuation/tuning.hpp"

#include <array>
#include <cmath>

#include "algebra/work.hpp"
#include "carillon/interface/cosmological_horizon.hpp"
#include "continuation/allowance.hpp"
#include "continuation/error_model.hpp"

namespace carillon {
namespace {

/// The changes tried, each both ways. Smaller ones hardly show.
constexpr std::array changes{Tuning{.thickness = 1.4}, Tuning{.width = 1.8}, Tuning{.turn = 0.25},
                             Tuning{.length = 1.7}};
/// A change is kept if it leaves this share of the error, and is then repeated, up to so often.
constexpr double clear_gain = 0.6;
constexpr int most_repeats = 3;
/// Newton's method settles to this share of the present error.
constexpr double precision_share = 0.3;
/// Of what a row may take.
constexpr double share_of_allowance = 0.1;

/// A cosmological horizon beyond this radius slows a series down.
constexpr double far_horizon = 25;

Tuning changed(const Tuning& tuning, const Tuning& change, double direction) {
  return {tuning.length * std::pow(change.length, direction),
          tuning.width * std::pow(change.width, direction),
          tuning.thickness * std::pow(change.thickness, direction),
          tuning.turn + change.turn * direction};
}

double error_of(const NewtonResult& solution, int l) {
  return forecast_error(solution, l).total() + rounding_error(solution);
}

/// Returns whether the state has moved to that tuning.
bool try_tuning(const ModeProblem& problem, const Tuning& tuning, ModeState& state) {
  const double present = error_of(state.solution, problem.label.l);
  NewtonResult trial =
      problem.solve(state.hole, state.solution.record.resolution,
                    problem.contour(state.hole, tuning), state.solution, precision_share * present);
  const bool better = trial.converged && error_of(trial, problem.label.l) < clear_gain * present &&
                      std::abs(trial.omega - state.solution.omega) < label_radius(state.hole);
  trace(state.hole, "tune", trial, better ? "a better contour" : "dropped: no better");
  if (better) {
    state.solution = std::move(trial);
    state.tuning = tuning;
  }
  return better;
}

}  // namespace

bool is_tunable(const ModeProblem& problem, const Hole& hole) {
  return !hole.background && !hole.route.is_plain() && !problem.options.contour_angle;
}

std::optional<ModeState> reaching_outer_horizon(ModeState state) {
  const auto* second = state.hole.black_hole->find<CosmologicalHorizon>();
  if (second == nullptr || second->outer_radius() < far_horizon * state.hole.route.length) {
    return std::nullopt;
  }
  state.tuning.length = second->outer_radius() / usual_reach;
  return state;
}

ModeState tuned(const ModeProblem& problem, ModeState state, double enough) {
  const WorkMeter meter;
  const double allowance = share_of_allowance * allowance_for(problem, state.hole);
  for (const Tuning& change : changes) {
    for (const double direction : {1, -1}) {
      int repeats = 0;
      while (repeats < most_repeats && meter.spent() < allowance &&
             error_of(state.solution, problem.label.l) > enough &&
             try_tuning(problem, changed(state.tuning, change, direction), state)) {
        ++repeats;
      }
      if (repeats > 0) {
        break;
      }
    }
  }
  return state;
}

}  // namespace carillon
