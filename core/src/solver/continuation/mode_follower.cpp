#include "continuation/mode_follower.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "continuation/error_model.hpp"
#include "continuation/mixing.hpp"

namespace carillon {
namespace {

constexpr double refused = std::numeric_limits<double>::infinity();
constexpr double largest_misalignment = 0.25;
constexpr double largest_contraction = 0.3;
constexpr int most_unknowns = 1800;
constexpr int highest_degree = 64;

/// Where the mixtures are labelled: small, yet with a gap that is far above rounding.
constexpr double mixing_step = 0.02;

/// What Newton's later steps added to its first. About the first step over the distance to the next
/// root, so it shows a neighbour however near that is.
double contraction_of(const NewtonResult& solution, double error) {
  const std::vector<Complex>& omegas = solution.record.omegas;
  if (omegas.size() < 3) {
    return 0;
  }
  return std::abs(omegas.back() - omegas[1]) / (std::abs(omegas.back() - omegas[0]) + 10 * error);
}

}  // namespace

ModeFollower::ModeFollower(const ModeProblem& problem, const Leg& leg, const ModeState& start,
                           std::stop_token stop)
    : Follower(leg, start.hole, std::move(stop)),
      problem_{problem.label, {}},
      history_{{0, start.solution}},
      resolution_{start.solution.record.resolution.radial_degree,
                  std::max(2, start.solution.record.resolution.angular_width)},
      gap_(start.gap),
      leaving_parity_(start.hole.model->field_set().has_equatorial_parity() &&
                      !leg.model->field_set().has_equatorial_parity()) {
  limit_next_step(leaving_parity_ ? mixing_step : gap_);
}

double ModeFollower::tracking_error(const Hole& hole) const {
  return std::min(label_radius(hole) / 100, gap_ / 30);
}

double ModeFollower::background_accuracy() const {
  const double sensitivity = std::max(history_.back().solution.sensitivity, 10.0);
  const double wanted = leaving_parity_ ? 0 : std::min(1e-2 / sensitivity, gap_ / 30);
  return std::clamp(wanted, 1e-9, Follower::background_accuracy());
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
  const double target = tracking_error(next);
  NewtonResult solution = problem_.solve(next, resolution_, scale, start, target / 10);
  contraction = contraction_of(solution, target);
  while (solution.converged) {
    // More resolution would only make rounding worse.
    if (rounding_error(solution) > 2 * target) {
      throw DeadEnd("the mode is lost in rounding");
    }
    const ErrorForecast forecast = forecast_error(solution, problem_.label.l);
    unresolved_ = forecast.total() > 10 * target;
    if (forecast.total() < target ||
        !raise_resolution(resolution_for(forecast, resolution_, target / 2), solution) ||
        !unresolved_) {
      break;
    }
    solution = problem_.solve(next, resolution_, scale, start, target / 10);
    contraction = contraction_of(solution, target);
  }
  return solution;
}

// Predictions from a coarser solve carry its error, which no short step removes.
void ModeFollower::sharpen_last_visit() {
  const auto& [t, coarse] = history_.back();
  if (t == 0 || coarse.record.resolution == resolution_ || refusals_ < 2) {
    return;
  }
  NewtonResult fine = problem_.solve(hole(), resolution_, coarse.expansion.scale, coarse,
                                     tracking_error(hole()) / 10);
  if (fine.converged &&
      std::abs(fine.omega - coarse.omega) < std::min(label_radius(hole()), gap_) / 4) {
    history_ = {{t, std::move(fine)}};
  }
}

void ModeFollower::remember(double t, NewtonResult solution) {
  const Expansion& previous = history_.back().solution.expansion;
  const int l = problem_.label.l;
  // The multiple of the new eigenfunction that is closest to the last.
  const Expansion core = near_zone(centred_on(solution.expansion, l));
  const Complex factor =
      inner_product(core, near_zone(centred_on(rescaled(previous, core.scale), l))) /
      inner_product(core, core);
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
  // Rotating hair mixes a mode strongly with the next multipole, which then needs neighbours of its
  // own. A spherical hole mixes none, though its truncation would look as if it did.
  if (next.background) {
    const bool spherical = next.background->resolution.angular_width == 0;
    resolution_.angular_width = spherical ? 0 : std::max(resolution_.angular_width, 4);
  }
  Eigenpair guess = predict(t);
  if (leaving_parity_) {
    const auto mixture = labelled_mixture(problem_, history_.back().solution, next, scale);
    if (!mixture) {
      return refused;
    }
    guess = static_cast<const Eigenpair&>(mixture->root);
    gap_ = mixture->gap;
    gap_slope_ = gap_ / t;
  }
  double contraction = 0;
  NewtonResult solution = solve_resolved(next, scale, guess, contraction);

  const double strain = !solution.converged || unresolved_
                            ? refused
                            : std::max({std::abs(solution.omega - guess.omega) / label_radius(next),
                                        problem_.misalignment(solution.expansion, guess.expansion) /
                                            largest_misalignment,
                                        contraction / largest_contraction});
  if (!(strain <= 1)) {
    // If a shorter step does not help, the resolution is at fault.
    if (++refusals_ % 2 == 0) {
      unresolved_ = !raise_resolution(
                        {resolution_.radial_degree + 2, resolution_.angular_width + 1}, solution) ||
                    unresolved_;
    }
    sharpen_last_visit();
    return refused;
  }
  refusals_ = 0;
  if (std::exchange(leaving_parity_, false)) {
    history_.back().solution.expansion = solution.expansion;  // The limit of this mixture.
  }
  gap_ = std::max(gap_, gap_slope_ * t);
  stretch_ *= std::abs(better_scale(centred_on(solution.expansion, problem_.label.l, 0.1)) / scale);
  stretch_ = std::clamp(stretch_, 0.2, 5.0);
  remember(t, std::move(solution));
  return strain;
}

}  // namespace carillon
