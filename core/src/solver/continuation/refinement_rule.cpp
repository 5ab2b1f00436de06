#include "continuation/refinement_rule.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace carillon {
namespace {

/// A solve of this size takes some ten seconds.
constexpr int most_unknowns = 4500;
constexpr int most_solves = 10;
/// One solve that does not help may be chance.
constexpr int most_setbacks = 2;
/// A solve has helped if its error is below this share of the best.
constexpr double helpful_gain = 0.5;

/// However loose the tolerance, the goal is at most this share of the label's radius.
constexpr double loosest_goal = 0.01;
/// In units of the goal: what a solve aims at, and what Newton's method settles to.
constexpr double aim_share = 0.7;
constexpr double precision_share = 0.01;
/// On a hole that is solved for, a pair that just misses costs a finer hole too.
constexpr double aim_share_on_numerical_hole = 0.4;
/// A solve that confirms another is forecast to be this much better.
constexpr double confirming_gain = 15;
/// Its hole is this much better too. If the last was better than it had to be, that counts towards
/// the gain, down to the least.
constexpr double confirming_hole_gain = 20;
constexpr double least_hole_gain = 5;
/// The solve also adds at least three degrees and one for so many: the error oscillates with the
/// degree, and may be the same two degrees on. And it adds two multipoles. One would not do: a
/// field of one parity has only every other multipole, and its basis would stay as it is.
constexpr int confirming_degrees = 3;
constexpr int degrees_for_each_added = 30;
constexpr int confirming_multipoles = 2;
/// Where the sensitivity grows with each degree, the error falls that much more slowly than the
/// series does, but is taken to fall at least by this.
constexpr double slowest_rate = 0.8;
/// Added for each solve that missed the mode.
constexpr Resolution raise_after_miss{3, 1};
constexpr double most_pessimism = 100;
/// The hole's truncation moves omega by about the mode's sensitivity over this, or more.
constexpr double sensitivity_for_hole = 30;
/// And it is at most this share of the goal. It moves omega by less than itself in most modes.
constexpr double hole_share = 1;
/// A pair of solves on two holes bounds what the finer hole can do to omega. With this margin that
/// joins the error, and if it is below this share of the goal, the hole is kept for the next solve.
constexpr double margin_of_hole_effect = 3;
constexpr double negligible_hole_share = 0.25;

/// The finer of two solves keeps a share of the change between them as its error: this many times
/// the share that the forecasts foretell, within these bounds.
constexpr double margin_of_gain = 10;
constexpr double least_share_of_change = 0.4;
constexpr double most_share_of_change = 1.5;
/// The other margins of the error. The forecast's guards against two solves that agree by chance.
constexpr double forecasts_in_error = 8;
constexpr double unrests_in_error = 3;
constexpr double stalls_in_error = 2;
/// An error within this many times the rounding cannot be improved.
constexpr double roundings_at_floor = 5;

/// A larger residual is truncation.
constexpr double rounding_residual = 1e-11;
/// The residual has stalled if it keeps more than this share. Angular truncation gives a residual
/// that falls more slowly than the error does, and so has more leeway.
constexpr double stalled_radial_share = 0.15;
constexpr double stalled_angular_share = 0.7;

Resolution confirming(Resolution coarse) {
  return coarse + Resolution{confirming_degrees + coarse.radial_degree / degrees_for_each_added,
                             confirming_multipoles};
}

/// The factor by which the sensitivity has grown with each degree; at least 1.
double growth_between(const Level& coarse, const Level& fine) {
  const int degrees = fine.record.resolution.radial_degree - coarse.record.resolution.radial_degree;
  return degrees > 0
             ? std::fmax(1.0, std::pow(fine.sensitivity / coarse.sensitivity, 1.0 / degrees))
             : 1;
}

}  // namespace

double stall_error(const Level& coarse, const Level& fine) {
  const double open = fine.residual * fine.sensitivity;
  const double share =
      fine.record.resolution.angular_width > 0 ? stalled_angular_share : stalled_radial_share;
  const bool stalled =
      fine.residual > rounding_residual && open > share * coarse.residual * coarse.sensitivity;
  return stalled ? stalls_in_error * open : 0;
}

double error_between(const Level& coarse, const Level& fine) {
  const double gain = fine.forecast.total() / coarse.forecast.total();
  const double share =
      std::fmax(least_share_of_change, std::fmin(margin_of_gain * gain, most_share_of_change));
  return share * std::abs(fine.omega - coarse.omega) + forecasts_in_error * fine.forecast.total() +
         fine.rounding + unrests_in_error * fine.unrest + fine.hole_truncation +
         stall_error(coarse, fine);
}

RefinementRule::RefinementRule(Level tracked, bool single_multipole, double tolerance,
                               double radius)
    : tolerance_(tolerance),
      goal_(std::max(tracked.rounding, std::min(tolerance, loosest_goal * radius))),
      single_multipole_(single_multipole),
      last_(std::move(tracked)),
      best_omega_(last_.omega) {}

Resolution RefinementRule::aiming_at(double target, double gain) const {
  ErrorForecast slowed = last_.forecast;
  slowed.radial_rate = std::min(growth_ * slowed.radial_rate, slowest_rate);
  Resolution next = finer_of(
      resolution_for(slowed, last_.record.resolution, target),
      resolution_for(last_.forecast, last_.record.resolution, last_.forecast.total() / gain));
  for (int k = 0; k < misses_; ++k) {
    next = next + raise_after_miss;
  }
  if (comparable_) {
    next = finer_of(next, confirming(last_.record.resolution));
  }
  next.angular_width = single_multipole_ ? 0 : next.angular_width;
  return next;
}

// A pair may miss only through its coarser solve. A third then needs no more than brings the error
// of the new pair within the target.
double RefinementRule::gain_for(double target) const {
  if (!std::isfinite(error_)) {
    return comparable_ ? confirming_gain : 0;
  }
  const double room = target / last_.forecast.total() - most_share_of_change;
  return room > 0 ? std::min(forecasts_in_error / room, confirming_gain) : confirming_gain;
}

std::optional<Resolution> RefinementRule::next_resolution(const Affordable& affordable) const {
  if (finished_ || solves_ == most_solves || setbacks_ >= most_setbacks) {
    return std::nullopt;
  }
  const double share = last_.hole_truncation > 0 ? aim_share_on_numerical_hole : aim_share;
  const double target = share * goal_ / pessimism_;
  // The first of a pair must leave room for the second.
  const auto largest = [&](Resolution next) {
    next = comparable_ ? next : confirming(next);
    return Resolution{next.radial_degree, single_multipole_ ? 0 : next.angular_width};
  };
  const auto fits = [&](Resolution next) {
    return largest(next).radial_degree <= limits::radial_degree &&
           unknowns_at(largest(next), last_.record) <= most_unknowns;
  };
  const auto is_within_reach = [&](Resolution next) {
    return fits(next) && (!affordable || affordable(largest(next)));
  };
  const Resolution least = aiming_at(std::numeric_limits<double>::infinity(), 0);
  Resolution next = aiming_at(target, gain_for(target));
  while (next != least && !is_within_reach(next)) {
    next = finer_of(next + Resolution{-2, -1}, least);
  }
  const bool goes_on = std::isfinite(error_) ? is_within_reach(next) : fits(next);
  return goes_on ? std::optional(next) : std::nullopt;
}

double RefinementRule::hole_accuracy() const {
  if (hole_effect_ + last_.hole_truncation < negligible_hole_share * goal_) {
    return last_.hole_truncation;
  }
  const double needed = goal_ * std::min(hole_share, sensitivity_for_hole / last_.sensitivity);
  const double better = std::min(std::max(needed, last_.hole_truncation) / confirming_hole_gain,
                                 last_.hole_truncation / least_hole_gain);
  return comparable_ ? std::min(needed, better) : needed;
}

double RefinementRule::precision() const { return precision_share * goal_; }

void RefinementRule::miss() {
  ++solves_;
  ++setbacks_;
  ++misses_;
}

bool RefinementRule::add(Level level) {
  ++solves_;
  misses_ = 0;
  const Level coarse = std::exchange(last_, std::move(level));
  growth_ = growth_between(coarse, last_);
  if (!std::exchange(comparable_, true)) {
    return false;
  }
  // If a higher resolution moves omega away from the best, that was not as good as it seemed.
  if (last_.residual > rounding_residual) {
    error_ = std::max(error_, 2 * std::abs(last_.omega - best_omega_));
  }
  double error = error_between(coarse, last_);
  if (last_.hole_truncation < helpful_gain * coarse.hole_truncation) {
    hole_effect_ = margin_of_hole_effect * std::abs(last_.omega - coarse.omega) *
                   last_.hole_truncation / coarse.hole_truncation;
  } else if (last_.hole_truncation > 0 && std::isfinite(hole_effect_)) {
    error += hole_effect_;
  }
  setbacks_ = error < helpful_gain * error_ ? 0 : setbacks_ + 1;
  // Rounding grows with the resolution.
  finished_ = error <= tolerance_ || std::min(error, error_) < roundings_at_floor * last_.rounding;
  pessimism_ = std::clamp(std::abs(last_.omega - coarse.omega) / coarse.forecast.total(), 1.0,
                          most_pessimism);
  if (!(error < error_)) {
    return false;
  }
  error_ = error;
  best_omega_ = last_.omega;
  return true;
}

}  // namespace carillon
