#include "continuation/follower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <new>

#include "algebra/work.hpp"
#include "continuation/allowance.hpp"

namespace carillon {
namespace {

/// Enough to stay on the branch.
constexpr double accuracy_on_the_way = 1e-4;
/// After a refusal a spherical hole is made this much more accurate, down to this.
constexpr double sharpening = 10;
constexpr double sharpest = 1e-8;
/// A hole that fails on a thicker loop may only have a singularity inside it. The route is then
/// narrowed by this factor.
constexpr double thin_loop = 0.2;
constexpr double narrowing = 0.7;
/// Of the row's allowance. The scout only improves a message, and is not worth more.
constexpr double share_for_scout = 0.2;

}  // namespace

Follower::Follower(Leg leg, Hole start, std::stop_token stop)
    : leg_(std::move(leg)), hole_(std::move(start)), stop_(std::move(stop)) {}

double Follower::background_accuracy() const { return accuracy_on_the_way; }

double Follower::allowance() const { return allowance_; }

void Follower::advance_to(double target, const std::function<void()>& after_each_step) {
  const WorkMeter meter;
  const StepLength step_before = step_;
  while (position_ < target) {
    if (!dead_end_ && meter.spent() > allowance()) {
      dead_end_ = fmt::format("the mode takes too long to follow past {}; {}",
                              leg_.describe(position_), cure_for_allowance);
      is_cut_short_ = true;
    }
    if (dead_end_) {
      report_dead_end(target);
    }
    if (stop_.stop_requested()) {
      throw DeadEnd("the run was stopped");
    }
    const double from = position_;
    try {
      step_towards(target);
    } catch (const DeadEnd& end) {
      dead_end_ = fmt::format("{} past {}", end.what(), leg_.describe(position_));
    } catch (const std::exception&) {
      step_ = step_before;  // So that the next target can step over the trouble.
      throw;
    }
    work_ = meter.spent();
    if (after_each_step && position_ > from) {
      after_each_step();
    }
  }
}

void Follower::step_towards(double target) {
  const double remaining = (target - position_) * leg_.speed();
  const double length = step_.towards(remaining);
  const double t = length >= remaining ? target : position_ + length / leg_.speed();
  try {
    if (const Strain strain = attempt(t); strain.stands()) {
      step_.accept(length, strain.value);
      return;
    }
  } catch (const DeadEnd&) {
    throw;
  } catch (const std::bad_alloc&) {
    // A shorter step needs no less memory, and the row must name its true cause.
    throw;
  } catch (const std::exception&) {
    // The plugin refuses this point. Unless it is the target, other steps may pass it by.
    if (t == target || step_.is_spent_for_hole()) {
      throw;
    }
  }
  retreat(length);
}

std::optional<Hole> Follower::hole_at(double t) const {
  try {
    Hole next = leg_.solve ? leg_.solve(hole_, t, background_accuracy())
                           : neighbouring_hole(hole_, leg_.model, leg_.at(t), background_accuracy(),
                                               earlier_holes_.trend(t));
    return convincing(std::move(next), background_accuracy());
  } catch (const NoBackground&) {
    // The same to the caller as a hole that cannot be resolved.
  }
  return std::nullopt;
}

Strain Follower::attempt(double t) {
  background_failed_ = true;
  std::optional<Hole> next = hole_at(t);
  if (!next) {
    return Strain::refusal("there is no hole");
  }
  background_failed_ = false;

  const Strain cooling =
      strain_of_cooling(hole_.horizon().surface_gravity, next->horizon().surface_gravity);
  if (!cooling.stands()) {
    return cooling;
  }
  const Strain own = try_step(t, *next);
  if (!own.stands()) {
    return own;
  }
  hole_ = *std::move(next);
  position_ = t;
  earlier_holes_.add(t, hole_);
  trail_.push_back(Footprint::of(t * leg_.speed(), hole_));
  return own.value > cooling.value ? own : cooling;
}

void Follower::retreat(double length) {
  step_.refuse(length);
  const bool is_thick = hole_.background && hole_.contour().thickness > thin_loop;
  if (background_failed_ && is_thick) {
    hole_.route.clearance_share *= narrowing;
  }
  // A coarse solve loses the branch early. On a sphere a fine one is cheap.
  if (background_failed_ && hole_.background && !is_thick && hole_.is_spherical()) {
    try {
      hole_ = sharpened(hole_, std::max(hole_.truncation / sharpening, sharpest));
    } catch (const NoBackground&) {
      // The branch ends so near that the coarse solve is the best to be had.
    }
  }
  if (background_failed_ ? step_.is_spent_for_hole() : step_.is_spent_for_mode()) {
    const std::string why = background_failed_
                                ? "the hole cannot be solved on the contour that this mode needs"
                                : obstacle();
    background_failed_ = background_failed_ || why.empty();
    dead_end_ = fmt::format("{} past {}", why, leg_.describe(position_));
  }
}

void Follower::report_dead_end(double target) {
  const bool is_scout = hole_.route.is_plain() && background_failed_;
  if (!scout_ && !is_scout && hole_.background && leg_.plain_start) {
    Leg same = leg_;
    same.plain_start = {};
    scout_ = std::make_shared<Follower>(std::move(same), leg_.plain_start(), stop_);
    scout_->allowance_ = share_for_scout * allowance();
  }
  if (scout_) {
    try {
      scout_->advance_to(target);
    } catch (const DeadEnd&) {
      if (!scout_->is_cut_short_) {
        throw;
      }
      throw DeadEnd(dead_end_.value() +
                    ". The hole itself is hard to solve there, as it is near the end of a branch");
    }
  } else if (background_failed_) {
    throw DeadEnd(why_stopped(trail_, target * leg_.speed(),
                              [&](double length) { return leg_.describe(length / leg_.speed()); }));
  }
  throw DeadEnd(dead_end_.value());
}

}  // namespace carillon
