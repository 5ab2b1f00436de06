#include "continuation/refinement.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "continuation/error_model.hpp"

namespace carillon {
namespace {

constexpr double infinite = std::numeric_limits<double>::infinity();
constexpr int most_unknowns = 4500;
constexpr int most_levels = 10;

/// A start well outside the rounding of omega. If Newton's method cannot tell the difference, that
/// then shows as a change between the resolutions, and not as perfect agreement.
Eigenpair displaced(const NewtonResult& solution, double radius) {
  return {solution.omega + std::min(2e-10 * solution.sensitivity, radius / 50), solution.expansion};
}

/// A mode found with the plugin's own asymptotic factors, in terms of the user's.
ModeState with_extra_powers(const ModeProblem& problem, ModeState state) {
  const SolverOptions& options = problem.options;
  if (options.extra_horizon_powers.empty() && options.extra_infinity_powers.empty()) {
    return state;
  }
  const BlackHole& hole = *state.hole.black_hole;
  const FieldSet& fields = state.hole.model->field_set();
  const Sector own = coupled_sector(fields, hole.equations(), problem.label, {});
  const Sector asked = coupled_sector(fields, hole.equations(), problem.label, options);
  state.solution.expansion = multiplied(state.solution.expansion, [&](int field, Complex height) {
    Complex before;
    Complex after;
    log_prefactor(hole, own, field, state.solution.omega, height, {&before, 1});
    log_prefactor(hole, asked, field, state.solution.omega, height, {&after, 1});
    return std::exp(before - after);
  });
  return state;
}

// An unresolved singularity near the horizon spoils the far field, which then asks for an ever
// longer scale. A numerical background has the same singularity, and shows where it is.
Complex next_scale(const ModeProblem& problem, const NewtonResult& last, const Hole& hole) {
  if (problem.options.radial_scale) {
    return problem.contour_scale(hole);
  }
  const double length = std::abs(better_scale(centred_on(last.expansion, problem.label.l, 0.1)));
  const double longest =
      hole.background ? 2 * std::abs(hole.background->expansion.scale) : infinite;
  return std::polar(std::min(length, longest), hole.angle);
}

bool is_above_rounding(const NewtonResult& solution) { return solution.residual > 1e-8; }

/// Two resolutions whose residual stalls share their fault, so their agreement says nothing. All
/// that the residual leaves open then counts as error. Angular truncation gives a residual that
/// falls more slowly than the error does, and so has more leeway.
double stall_error(const NewtonResult& coarse, const NewtonResult& fine) {
  const double open = fine.residual * fine.sensitivity;
  const double slowest = fine.record.resolution.angular_width > 0 ? 0.7 : 0.15;
  return is_above_rounding(fine) && open > slowest * coarse.residual * coarse.sensitivity ? 2 * open
                                                                                          : 0;
}

/// The factor by which `finer` has more unknowns than `present`, at most.
double growth(Resolution present, Resolution finer) {
  return (finer.radial_degree + 1.0) * (finer.angular_width + 1) /
         ((present.radial_degree + 1.0) * (present.angular_width + 1));
}

}  // namespace

Refined refine(const ModeProblem& problem, const ModeState& tracked, double tolerance) {
  const int l = problem.label.l;
  const bool spherical = tracked.solution.record.resolution.angular_width > 0
                             ? is_single_multipole(tracked.solution, l)
                             : true;
  const double radius = label_radius(tracked.hole);
  const double goal = std::clamp(tolerance, rounding_error(tracked.solution), radius / 100);

  Refined best{tracked, infinite, {}};
  std::vector<SolveRecord> solves;
  ModeState last = tracked;
  // Whether `last` can serve as the coarser of a pair: not so the tracked solve, which is loose.
  bool comparable = false;
  double pessimism = 1;
  int setbacks = 0;
  int misses = 0;
  for (int level = 0; level < most_levels && setbacks < 2; ++level) {
    ErrorForecast forecast = forecast_error(last.solution, l);
    const Resolution present = last.solution.record.resolution;
    const double expected = pessimism * forecast.total();
    // A solve that is still short of the goal is followed by one that meets it, and a solve that
    // meets it by one that confirms it.
    const double target = (comparable ? std::min(goal / 3, expected / 15) : goal / 3) / pessimism;
    Resolution next = resolution_for(forecast, present, target);
    next.radial_degree += 3 * misses;
    next.angular_width += misses;
    if (comparable) {
      next.radial_degree =
          std::max(next.radial_degree, present.radial_degree + 2 + present.radial_degree / 12);
      next.angular_width = std::max(next.angular_width,
                                    present.angular_width + (forecast.angular_rate > 0.25 ? 2 : 1));
    }
    next.angular_width = spherical ? 0 : next.angular_width;
    if (next.radial_degree > limits::radial_degree ||
        last.solution.record.unknowns * growth(present, next) > most_unknowns) {
      break;
    }

    ModeState state;
    const double background_accuracy =
        std::min(goal / std::max(3.0, last.solution.sensitivity / 30),
                 comparable ? last.hole.truncation / 20 : infinite);
    state.hole = sharpened(last.hole, background_accuracy);
    state.solution = problem.solve(state.hole, next, next_scale(problem, last.solution, state.hole),
                                   displaced(last.solution, radius), goal / 100);
    solves.push_back(state.solution.record);
    const NewtonResult& solution = state.solution;
    if (!solution.converged || rounding_error(solution) > radius / 30 ||
        std::abs(solution.omega - tracked.solution.omega) > radius ||
        problem.misalignment(solution.expansion, tracked.solution.expansion) > 0.3) {
      ++setbacks;
      ++misses;
      continue;
    }

    if (comparable) {
      const double change = std::abs(solution.omega - last.solution.omega);
      const double error = 1.5 * change + 10 * forecast_error(solution, l).total() +
                           rounding_error(solution) + 3 * solution.unrest + state.hole.truncation +
                           stall_error(last.solution, solution);
      // A finer solve that is no better can still show that the best was not as good as it seemed.
      if (is_above_rounding(solution)) {
        best.error = std::max(best.error, 2 * std::abs(solution.omega - best.state.solution.omega));
      }
      setbacks = error < best.error / 2 ? 0 : setbacks + 1;
      if (error < best.error) {
        best = {state, error, solves};
      }
      if (error <= tolerance || error < 10 * rounding_error(solution)) {
        break;
      }
      pessimism = std::clamp(change / forecast.total(), 1.0, 100.0);
    }
    last = std::move(state);
    comparable = true;
    misses = 0;
  }
  return best;
}

Refined refine_as_asked(const ModeProblem& problem, const ModeState& tracked) {
  const SolverOptions& options = problem.options;
  if (!options.radial_degree && !options.angular_width) {
    return refine(problem, with_extra_powers(problem, tracked), options.tolerance);
  }
  Refined result = refine({problem.label, {}}, tracked, options.tolerance / 3);
  if (!std::isfinite(result.error)) {
    return result;
  }
  const NewtonResult reference = with_extra_powers(problem, result.state).solution;
  const Resolution fixed{options.radial_degree.value_or(reference.record.resolution.radial_degree),
                         options.angular_width.value_or(reference.record.resolution.angular_width)};
  const Hole& hole = result.state.hole;
  result.state.solution =
      problem.solve(hole, fixed, problem.contour_scale(hole), reference, options.tolerance / 100);
  result.error += std::abs(result.state.solution.omega - reference.omega);
  result.solves = {result.state.solution.record};
  return result;
}

}  // namespace carillon
