#include "continuation/follower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace carillon {
namespace {

// In units of the parameters.
constexpr double first_step = 0.08;
constexpr double longest_step = 0.3;
constexpr double shortest_background_step = 5e-4;
constexpr double shortest_step = 2e-5;

constexpr double refused = std::numeric_limits<double>::infinity();

}  // namespace

Follower::Follower(Leg leg, Hole start, std::stop_token stop)
    : leg_(std::move(leg)),
      hole_(std::move(start)),
      stop_(std::move(stop)),
      step_(first_step / leg_.speed()) {}

double Follower::background_accuracy() const { return 1e-4; }

double Follower::attempt(double t) {
  background_failed_ = true;
  Hole next;
  try {
    next = neighbouring_hole(hole_, leg_.model, leg_.at(t), background_accuracy());
  } catch (const NoBackground&) {
    return refused;
  }
  if (next.truncation > 10 * background_accuracy()) {
    return refused;
  }
  background_failed_ = false;

  // The surface gravity sets the spacing of the overtones, so it must change slowly.
  constexpr double largest_change = 0.5;
  const double cooling =
      std::abs(std::log(next.horizon().surface_gravity / hole_.horizon().surface_gravity)) /
      largest_change;
  const double strain = cooling <= 1 ? std::max(cooling * cooling, try_step(t, next)) : cooling;
  if (strain <= 1) {
    hole_ = std::move(next);
    position_ = t;
  }
  return strain;
}

void Follower::advance_to(double target) {
  const double step_before = step_;
  while (position_ < target) {
    if (dead_end_) {
      if (!scout_ && !background_failed_ && hole_.background) {
        scout_ = std::make_shared<Follower>(leg_, hole_, stop_);
        scout_->position_ = position_;
      }
      if (scout_) {
        scout_->advance_to(target);
      }
      throw DeadEnd(*dead_end_);
    }
    if (stop_.stop_requested()) {
      throw DeadEnd("the run was stopped");
    }
    const double remaining = target - position_;
    const double length = remaining / std::max(1.0, std::ceil(remaining / step_ - 0.1));
    const double t = length >= remaining ? target : position_ + length;
    double strain = refused;
    try {
      strain = attempt(t);
    } catch (const DeadEnd& end) {
      dead_end_ = fmt::format("{} past {}", end.what(), leg_.describe(position_));
      continue;
    } catch (const std::exception&) {
      if (t == target || length * leg_.speed() < shortest_background_step) {
        step_ = step_before;  // So that the next target can step over the trouble.
        throw;
      }
    }

    if (strain <= 1) {
      // The prediction errs as the cube of the step; aim at a third of what is allowed.
      // A step that the target cut short says little about a full one.
      const double growth = std::clamp(std::cbrt(0.33 / std::max(strain, 1e-9)), 0.7, 2.0);
      step_ = std::min(std::max(growth * length, length < step_ / 2 ? step_ : 0.0),
                       longest_step / leg_.speed());
      continue;
    }
    step_ = length / 2;
    // A coarse solve loses the branch early. On a sphere a fine one is cheap.
    if (background_failed_ && hole_.background && hole_.horizon().angular_velocity == 0) {
      constexpr double finest = 1e-8;
      hole_ = sharpened(hole_, std::max(hole_.truncation / 10, finest));
    }
    if (background_failed_ && step_ * leg_.speed() < shortest_background_step) {
      dead_end_ = fmt::format("the branch of black holes ends: the last good value is {}",
                              leg_.describe(position_));
    } else if (step_ * leg_.speed() < shortest_step) {
      dead_end_ = fmt::format("{} past {}", obstacle(), leg_.describe(position_));
    }
  }
}

}  // namespace carillon
