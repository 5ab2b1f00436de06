#include "continuation/mode_follower.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "continuation/error_model.hpp"
#include "newton/root_search.hpp"

namespace carillon {
namespace {

constexpr double refused = std::numeric_limits<double>::infinity();
constexpr double largest_misalignment = 0.25;
constexpr double largest_contraction = 0.3;
constexpr int most_unknowns = 1800;
constexpr int highest_degree = 64;

/// The error of omega that tracking aims at, in label radii.
constexpr double tracking_error = 0.01;

/// What Newton's later steps added to its first. About the first step over the distance to the next
/// root, so it shows a neighbour however near that is.
double contraction_of(const NewtonResult& solution, double radius) {
  const std::vector<Complex>& omegas = solution.record.omegas;
  if (omegas.size() < 3) {
    return 0;
  }
  return std::abs(omegas.back() - omegas[1]) /
         (std::abs(omegas.back() - omegas[0]) + 10 * tracking_error * radius);
}

}  // namespace

ModeFollower::ModeFollower(const ModeProblem& problem, Leg leg, const ModeState& start,
                           std::stop_token stop)
    : Follower(leg, start.hole, std::move(stop)),
      problem_{problem.label, {}},
      history_{{0, start.solution}},
      resolution_{start.solution.record.resolution.radial_degree, 2},
      leaving_parity_(start.hole.model->field_set().has_equatorial_parity() &&
                      !leg.model->field_set().has_equatorial_parity()) {}

double ModeFollower::background_accuracy() const {
  const double sensitivity = std::max(history_.back().solution.sensitivity, 10.0);
  return std::max(1e-9, std::min(Follower::background_accuracy(), 1e-2 / sensitivity));
}

std::string ModeFollower::obstacle() const {
  return unresolved_ ? "the mode cannot be resolved well enough to keep its label"
                     : "the mode cannot be told from a neighbouring one";
}

// omega by a polynomial through the history, and the eigenfunction by a straight line.
Eigenpair ModeFollower::predict(double t) const {
  Eigenpair guess{0, history_.back().solution.expansion};
  for (const Visit& visit : history_) {
    double weight = 1;
    for (const Visit& other : history_) {
      weight *= &other == &visit ? 1 : (t - other.t) / (visit.t - other.t);
    }
    guess.omega += weight * visit.solution.omega;
  }
  if (history_.size() > 1) {
    const Visit& before = history_[history_.size() - 2];
    const double reach = (t - history_.back().t) / (history_.back().t - before.t);
    accumulate(guess.expansion, reach, history_.back().solution.expansion);
    accumulate(guess.expansion, -reach, before.solution.expansion);
  }
  return guess;
}

// Where parity is first broken, the two families can be degenerate and mix at once. The label goes
// to the mixture that is most like the mode it comes from.
Eigenpair ModeFollower::leave_degeneracy(const Hole& next, Complex scale) const {
  const NewtonResult& from = history_.back().solution;
  const double radius = label_radius(next);
  const Complex centre = from.omega + Complex(0, radius / 4);
  constexpr int krylov_dimension = 20;
  const std::vector<Eigenpair> roots = candidate_roots(
      problem_.system(next, {resolution_.radial_degree + 8, 0}, scale, centre), centre, radius,
      krylov_dimension);
  const auto best = std::ranges::min_element(roots, {}, [&](const Eigenpair& root) {
    return problem_.misalignment(from.expansion, root.expansion);
  });
  return best == roots.end() || std::abs(best->omega - from.omega) > radius / 4 ? Eigenpair(from)
                                                                                : *best;
}

bool ModeFollower::raise_resolution(Resolution wanted, const NewtonResult& present) {
  const auto size = [](Resolution r) { return (r.radial_degree + 1.0) * (r.angular_width + 1); };
  if (wanted == resolution_ || wanted.radial_degree > highest_degree ||
      present.record.unknowns * size(wanted) / size(present.record.resolution) > most_unknowns) {
    return false;
  }
  resolution_ = wanted;
  return true;
}

NewtonResult ModeFollower::solve_resolved(const Hole& next, Complex scale, const Eigenpair& start,
                                          double& contraction) {
  const double radius = label_radius(next);
  const double target = tracking_error * radius;
  NewtonResult solution = problem_.solve(next, resolution_, scale, start, target / 10);
  contraction = contraction_of(solution, radius);
  while (solution.converged) {
    const ErrorForecast forecast = forecast_error(solution, problem_.label.l);
    unresolved_ = forecast.total() > 10 * target;
    if (forecast.total() < target ||
        !raise_resolution(resolution_for(forecast, resolution_, target / 2), solution) ||
        !unresolved_) {
      break;
    }
    solution = problem_.solve(next, resolution_, scale, start, target / 10);
    contraction = contraction_of(solution, radius);
  }
  return solution;
}

void ModeFollower::remember(double t, NewtonResult solution) {
  const Expansion& previous = history_.back().solution.expansion;
  const int l = problem_.label.l;
  // The multiple of the new eigenfunction that is closest to the last.
  const Expansion core = near_zone(centred_on(solution.expansion, l));
  const Complex factor = inner_product(core, near_zone(centred_on(rescaled(previous, core.scale), l))) / inner_product(core, core);
  Expansion aligned{core.scale, {}};
  accumulate(aligned, factor, solution.expansion);
  solution.expansion = std::move(aligned);

  // Points that crowd together would spoil the extrapolation.
  const double step = t - history_.back().t;
  constexpr double shortest_useful = 1e-6;
  if (step < shortest_useful ||
      (history_.size() > 1 && step < 0.1 * (t - history_[history_.size() - 2].t))) {
    history_.pop_back();
  } else if (history_.size() == 3) {
    history_.pop_front();
  }
  history_.push_back({t, std::move(solution)});
}

double ModeFollower::try_step(double t, const Hole& next) {
  const Complex scale = stretch_ * problem_.contour_scale(next);
  const Eigenpair guess = leaving_parity_ ? leave_degeneracy(next, scale) : predict(t);
  double contraction = 0;
  NewtonResult solution = solve_resolved(next, scale, guess, contraction);

  const double strain =
      !solution.converged || unresolved_
          ? refused
          : std::max({std::abs(solution.omega - guess.omega) / label_radius(next),
                      problem_.misalignment(solution.expansion, guess.expansion) / largest_misalignment,
                      contraction / largest_contraction});
  if (getenv("TRACE")) fprintf(stderr, "    dw %.2f mis %.2f contr %.2f\n", std::abs(solution.omega - guess.omega) / label_radius(next), problem_.misalignment(solution.expansion, guess.expansion) / largest_misalignment, contraction / largest_contraction);
  if (!(strain <= 1)) {
    // If a shorter step does not help, the resolution is at fault.
    if (++refusals_ % 2 == 0) {
      unresolved_ = !raise_resolution({resolution_.radial_degree + 2, resolution_.angular_width + 1},
                                      solution) || unresolved_;
    }
    return refused;
  }
  refusals_ = 0;
  leaving_parity_ = false;
  stretch_ *= std::abs(better_scale(centred_on(solution.expansion, problem_.label.l, 0.1)) / scale);
  stretch_ = std::clamp(stretch_, 0.2, 5.0);
  remember(t, std::move(solution));
  return strain;
}

}  // namespace carillon
