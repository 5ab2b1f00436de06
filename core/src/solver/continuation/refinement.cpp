#include "continuation/refinement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algebra/work.hpp"
#include "continuation/allowance.hpp"
#include "continuation/refinement_rule.hpp"
#include "continuation/tuning.hpp"

namespace carillon {
namespace {

/// Each solve starts this far off, times the sensitivity: well outside the rounding of omega. If
/// Newton's method cannot tell the difference, that then shows as a change between the
/// resolutions, and not as perfect agreement. It is at most this share of the label's radius.
constexpr double displacement = 2e-10;
constexpr double furthest_displacement = 0.02;

/// With more rounding than this share of the label's radius, a solve could be any root.
constexpr double most_rounding = 1.0 / 30;

/// A mode that needs more degrees than this merely to be followed gets a better contour first.
constexpr int slow_degree = 36;
/// So does one whose rounding is this share of the tolerance already, since that will grow.
constexpr double rounding_to_tune = 1e-3;
/// One that misses its tolerance gets a better contour then, unless it is near the rounding of any
/// contour, or a dozen more solves would take too long.
constexpr double least_error_to_tune = 1e-12;
constexpr int most_unknowns_to_tune = 2500;
/// A search for a contour and the pair that follows it take as long as about so many solves.
constexpr double solves_to_tune = 12;
/// Over what the next solve is expected to take. It covers the solve's hole, or the first of a
/// pair.
constexpr double margin_of_work = 1.3;

/// With a fixed resolution, in units of the tolerance: that of the free solve, and what Newton's
/// method settles to.
constexpr double reference_share = 1.0 / 3;
constexpr double precision_share = 0.01;

Eigenpair displaced(const NewtonResult& solution, double radius) {
  return {solution.omega +
              std::min(displacement * solution.sensitivity, furthest_displacement * radius),
          solution.expansion};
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

Level level_of(const ModeState& state, int l) {
  const NewtonResult& solution = state.solution;
  return {.record = solution.record,
          .omega = solution.omega,
          .residual = solution.residual,
          .sensitivity = solution.sensitivity,
          .forecast = forecast_error(solution, l),
          .rounding = rounding_error(solution),
          .unrest = solution.unrest,
          .hole_truncation = state.hole.truncation};
}

/// Why a solve is not the mode that was tracked; empty if it is.
std::string doubt_about(const ModeProblem& problem, const NewtonResult& solution,
                        const ModeState& tracked) {
  const double radius = label_radius(tracked.hole);
  if (!solution.converged) {
    return "Newton's method does not converge";
  }
  if (rounding_error(solution) > most_rounding * radius) {
    return "rounding hides the mode";
  }
  const bool same = std::abs(solution.omega - tracked.solution.omega) <= radius &&
                    problem.misalignment(solution.expansion, tracked.solution.expansion) <=
                        same_mode_misalignment;
  return same ? "" : "it is not the mode that was followed";
}

/// What is left of a row's allowance.
class Purse {
 public:
  Purse(const ModeProblem& problem, const ModeState& tracked)
      : at_first_(allowance_for(problem, tracked.hole) - tracked.work) {}

  [[nodiscard]] double spent() const { return meter_.spent(); }
  [[nodiscard]] bool holds(double work) const { return spent() + work <= at_first_; }

 private:
  double at_first_;
  WorkMeter meter_;
};

Refined climb(const ModeProblem& problem, const ModeState& tracked, double tolerance,
              const Refining& how, const Purse& purse) {
  const int l = problem.label.l;
  const double radius = label_radius(tracked.hole);
  RefinementRule rule(level_of(tracked, l), is_single_multipole(tracked.solution, l),
                      how.share * tolerance, radius);
  Refined best{tracked, 0, {}};
  std::vector<SolveRecord> solves;
  ModeState last = tracked;
  const auto affordable = [&](Resolution resolution) {
    const Layout layout =
        mode_layout(last.hole.model->field_set(), problem.sector(last.hole), resolution);
    return purse.holds(margin_of_work * expected_work(last.solution, layout.size()));
  };
  while (const std::optional<Resolution> resolution = rule.next_resolution(affordable)) {
    const std::optional<Hole> clear = clear_of_singularity(
        last.hole, problem.central(last.solution.expansion), rule.hole_accuracy());
    ModeState next{clear                  ? *clear
                   : how.holes != nullptr ? how.holes->sharpened(last.hole, rule.hole_accuracy())
                                          : sharpened(last.hole, rule.hole_accuracy())};
    next.tuning = problem.with_better_length(last.solution.expansion, last.tuning);
    next.solution = problem.solve(next.hole, *resolution, problem.contour(next.hole, next.tuning),
                                  displaced(last.solution, radius), rule.precision());
    solves.push_back(next.solution.record);
    if (const std::string doubt = doubt_about(problem, next.solution, tracked); !doubt.empty()) {
      rule.miss();
      trace(next.hole, "refine", next.solution, "dropped: " + doubt);
      continue;
    }
    last = std::move(next);
    std::string decision = std::isfinite(rule.error()) ? "no better" : "the first of a pair";
    if (rule.add(level_of(last, l))) {
      best = {last, 0, solves};
      decision = fmt::format("the best so far, with error {:.1e}", rule.error());
    }
    trace(last.hole, "refine", last.solution, decision);
  }
  best.error = rule.error();
  best.is_cut_short = rule.next_resolution().has_value();
  return best;
}

/// With a search for a better contour, before the climb or after it, where that may pay.
Refined climb_and_tune(const ModeProblem& problem, const ModeState& tracked, double tolerance,
                       const Refining& how, const Purse& purse) {
  const bool tunable = is_tunable(problem, tracked.hole);
  const bool is_slow = tracked.solution.record.resolution.radial_degree > slow_degree ||
                       rounding_error(tracked.solution) > rounding_to_tune * tolerance;
  const bool tunes = tunable && is_slow && purse.holds(solves_to_tune * tracked.solution.work);
  Refined first =
      climb(problem, tunes ? tuned(problem, tracked, tolerance) : tracked, tolerance, how, purse);
  if (first.error <= std::max(tolerance, least_error_to_tune) || !tunable ||
      !std::isfinite(first.error) || first.solves.back().unknowns > most_unknowns_to_tune) {
    return first;
  }
  if (!purse.holds(solves_to_tune * first.state.solution.work)) {
    first.is_cut_short = true;
    return first;
  }
  const ModeState better = tuned(problem, first.state, 0);
  if (better.tuning == first.state.tuning) {
    return first;
  }
  const Refined second = climb(problem, better, tolerance, how, purse);
  return second.error < first.error ? second : first;
}

}  // namespace

Refined refine(const ModeProblem& problem, const ModeState& tracked, double tolerance,
               const Refining& how) {
  const Purse purse(problem, tracked);
  const std::optional<ModeState> reaching = reaching_outer_horizon(tracked);
  if (!reaching) {
    return climb_and_tune(problem, tracked, tolerance, how, purse);
  }
  Refined first = climb(problem, *reaching, tolerance, how, purse);
  if (first.error <= tolerance) {
    return first;
  }
  const Refined second = climb_and_tune(problem, tracked, tolerance, how, purse);
  return first.error < second.error ? first : second;
}

Refined refine_as_asked(const ModeProblem& problem, const ModeState& tracked, const Refining& how) {
  const SolverOptions& options = problem.options;
  if (!options.radial_degree && !options.angular_width) {
    return refine(problem, with_extra_powers(problem, tracked), options.tolerance, how);
  }
  Refined result = refine(problem.with_defaults(), tracked, reference_share * options.tolerance);
  if (!std::isfinite(result.error)) {
    return result;
  }
  const NewtonResult reference = with_extra_powers(problem, result.state).solution;
  const Resolution fixed{options.radial_degree.value_or(reference.record.resolution.radial_degree),
                         options.angular_width.value_or(reference.record.resolution.angular_width)};
  const Hole& hole = result.state.hole;
  result.state.solution = problem.solve(hole, fixed, problem.contour(hole), reference,
                                        precision_share * options.tolerance);
  trace(hole, "refine", result.state.solution, "kept: the resolution is fixed");
  result.error += std::abs(result.state.solution.omega - reference.omega);
  result.solves = {result.state.solution.record};
  return result;
}

}  // namespace carillon
