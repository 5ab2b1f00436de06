#include "continuation/history.hpp"

namespace carillon {
namespace {

/// A parabola. Higher orders would amplify the errors of loose solves.
constexpr std::size_t most_visits = 3;

/// Visits that crowd together spoil the extrapolation, so a new one replaces the last if it is
/// closer than this, or than this share of its distance from the one before.
constexpr double shortest_useful_step = 1e-6;
constexpr double least_useful_share = 0.1;

}  // namespace

Eigenpair History::predict(double t) const {
  Eigenpair guess{0, last().solution.expansion};
  for (const Visit& visit : visits_) {
    double weight = 1;
    for (const Visit& other : visits_) {
      weight *= &other == &visit ? 1 : (t - other.t) / (visit.t - other.t);
    }
    guess.omega += weight * visit.solution.omega;
  }
  if (visits_.size() > 1) {
    const Visit& before = visits_[visits_.size() - 2];
    const double reach = (t - last().t) / (last().t - before.t);
    accumulate(guess.expansion, reach, last().solution.expansion);
    accumulate(guess.expansion, -reach, before.solution.expansion);
  }
  return guess;
}

void History::add(const ModeProblem& problem, double t, NewtonResult solution) {
  const ContourSeries core = problem.core_of(solution.expansion);
  const ContourSeries previous = problem.core_of(moved_to(last().solution.expansion, core.contour));
  ContourSeries aligned{solution.expansion.contour, {}};
  accumulate(aligned, inner_product(core, previous) / inner_product(core, core),
             solution.expansion);
  solution.expansion = std::move(aligned);

  const double step = t - last().t;
  if (step < shortest_useful_step ||
      (visits_.size() > 1 && step < least_useful_share * (t - visits_[visits_.size() - 2].t))) {
    visits_.pop_back();
  } else if (visits_.size() == most_visits) {
    visits_.pop_front();
  }
  visits_.push_back({t, std::move(solution)});
}

}  // namespace carillon
