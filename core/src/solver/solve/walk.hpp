// Visits the points of a track in order of their distance from the origin, with one follower for
// each leg, and hands each arrival to a second stage that runs in parallel.
#pragma once

#include <functional>
#include <memory>

#include "carillon/solve/solve.hpp"
#include "continuation/follower.hpp"
#include "solve/side_branch.hpp"

namespace carillon {

/// The positions in the track, from rest upwards and then from rest downwards.
[[nodiscard]] std::vector<std::size_t> visiting_order(const Description& description,
                                                      const Track& track);

/// The text of the exception being handled, whatever a plugin threw.
[[nodiscard]] std::string current_reason();

/// Sets Leg::plain_start.
[[nodiscard]] Leg with_plain_start(const Theory& theory, Leg leg);

/// Reaches the points of one track. `State` is what is followed: a Hole or a ModeState.
template <class State, class Carrier>
class Walk {
 public:
  using Start = std::function<State(const ParameterValues& origin)>;
  using Follow = std::function<Carrier(Leg, const State&)>;

  Walk(const Theory& theory, Start start, Follow follow)
      : theory_(&theory), start_(std::move(start)), follow_(std::move(follow)) {}

  /// Points must come in the visiting order. Throws if this one cannot be reached.
  State reach(const ParameterValues& point) {
    if (std::optional<SideBranch> branch = side_branch_of(*theory_, point)) {
      return reach_by({*theory_, point, *std::move(branch)});
    }
    const State& rest = state_at_rest(point);
    const double rotation = rotation_of(theory_->description(), point);
    if (rotation == 0) {
      return rest;
    }
    if (!carrier_ || (rotation < 0) != backwards_) {
      carrier_.emplace(set_out(point));
      backwards_ = rotation < 0;
    }
    carrier_->advance_to(std::abs(rotation));
    return carrier_->state();
  }

  /// A follower at rest, facing a point that is not. Throws if the hole at rest cannot be reached.
  Carrier set_out(const ParameterValues& point) {
    const State& rest = state_at_rest(point);
    return follow_(with_plain_start(*theory_, rotation_leg(*theory_, point).value()), rest);
  }

 private:
  /// Each rotation has its own branch point, so these share no steps.
  State reach_by(const BranchRoute& route) {
    const State junction = Walk(*theory_, start_, follow_).reach(route.junction());
    if constexpr (std::is_same_v<State, Hole>) {
      // Finding the leg has followed the hole already.
      constexpr double accuracy_on_the_way = 1e-4;
      return route.leg_from(junction).solve(junction, 1, accuracy_on_the_way);
    } else {
      Carrier carrier = follow_(route.leg_from(junction.hole), junction);
      carrier.advance_to(1);
      return carrier.state();
    }
  }

  const State& state_at_rest(const ParameterValues& point) {
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    if (!rest_) {
      try {
        State state = start_(origin_of(theory_->description(), point));
        if (const auto leg = coupling_leg(*theory_, point)) {
          Carrier carrier = follow_(with_plain_start(*theory_, *leg), state);
          carrier.advance_to(1);
          state = carrier.state();
        }
        return rest_.emplace(std::move(state));
      } catch (...) {
        failure_ = std::current_exception();
        throw;
      }
    }
    return *rest_;
  }

  const Theory* theory_;
  Start start_;
  Follow follow_;
  std::optional<State> rest_;
  std::exception_ptr failure_;
  std::optional<Carrier> carrier_;
  bool backwards_ = false;
};

/// A stage that, when called, returns the next one.
using Report = std::function<void()>;
using Finish = std::function<Report()>;

/// For each position in `order`: calls `arrive` in turn, what that returns in parallel, and what
/// that returns, unless it is empty, one at a time. Nothing is started after a stop is requested.
void run_stages(const std::vector<std::size_t>& order,
                const std::function<Finish(std::size_t)>& arrive, const std::stop_token& stop);

}  // namespace carillon
