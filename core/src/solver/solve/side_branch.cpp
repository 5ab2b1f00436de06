#include "solve/side_branch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "bases/radial_basis.hpp"
#include "continuation/branch_end.hpp"
#include "continuation/error_model.hpp"
#include "solve/mode_setting.hpp"

namespace carillon {
namespace {

/// The branch point is found on a thin loop about the real axis, on a trunk this accurate.
constexpr Route search_route{0, 0.1};
constexpr double trunk_accuracy = 1e-10;
/// Off its own contour a series keeps only so many coefficients of the hair, as a first guess.
constexpr std::size_t first_coefficients = 6;

/// Enough to stay on the branch.
constexpr double accuracy_on_the_way = 1e-4;
/// Steps in the size of the hair, which is its series' value on the horizon.
constexpr double first_step = 0.15;
constexpr double step_growth = 1.6;
constexpr double longest_step = 0.8;
constexpr double shortest_step = 2e-3;
constexpr int most_steps = 80;
/// A branch that runs away from the point may yet turn, and is followed for so many steps.
constexpr int most_steps_away = 7;
/// The last hole is solved with the parameter fixed, from within this share of the way to it.
constexpr double near_enough = 5e-3;

/// a + share (b - a), at the finer of the two resolutions, and on the contour of b.
Background between(const Background& a, const Background& b, double share) {
  Background result = b;
  accumulate(result.expansion, share - 1, b.expansion);
  accumulate(result.expansion, 1 - share, a.expansion);
  for (std::size_t k = 0; k < result.constants.size(); ++k) {
    result.constants[k] = (1 - share) * a.constants[k] + share * b.constants[k];
  }
  result.held.value().value = (1 - share) * a.held.value().value + share * b.held.value().value;
  return result;
}

/// The holes of a branch that are known so far, by the size of their hair.
class Stations {
 public:
  Stations(const Hole& junction, const BranchPoint& start, std::size_t parameter) {
    Background bald = *junction.background;
    ContourSeries hair = start.hair;
    for (RadialSeries& series : hair.series) {
      series.coefficients.resize(std::min(series.coefficients.size(), first_coefficients));
    }
    hair = moved_to(hair, bald.expansion.contour);
    const auto on_horizon = [&](const RadialSeries& series) {
      return RadialBasis(hair.contour).sum(series.coefficients, 0);
    };
    const RadialSeries largest = std::ranges::max(
        hair.series, {}, [&](const RadialSeries& series) { return std::abs(on_horizon(series)); });
    bald.held = {largest.field, largest.l, parameter, start.value};
    bald.resolution = finer_of(bald.resolution, start.resolution);
    tangent_ = bald;
    accumulate(tangent_.expansion, 1.0 / on_horizon(largest), hair);
    Hole first = junction;
    first.background = std::make_shared<Background>(std::move(bald));
    known_.emplace(0, std::move(first));
  }

  /// On the route of `near`, if that is the narrower. With `fixed`, the size moves to meet it.
  /// Throws NoBackground.
  [[nodiscard]] Hole solve(const Hole* near, double size, double accuracy,
                           const ParameterValues* fixed = nullptr) const {
    const auto above = std::ranges::find_if(known_.begin(), std::prev(known_.end()),
                                            [&](const auto& entry) { return entry.first >= size; });
    Hole start = above->second;
    if (near != nullptr && near->route.clearance_share < start.route.clearance_share) {
      start.route = near->route;
    }
    Background guess;
    if (above == known_.begin()) {
      guess = between(*start.background, tangent_, size);
    } else {
      const auto& [smaller, below] = *std::prev(above);
      guess = between(*below.background, *start.background,
                      (size - smaller) / (above->first - smaller));
    }
    start.values[guess.held.value().parameter] = guess.held.value().value.real();
    guess.held.value().meets_parameter = fixed != nullptr;
    start.background = std::make_shared<Background>(std::move(guess));
    return neighbouring_hole(start, start.model, fixed != nullptr ? *fixed : start.values,
                             accuracy);
  }

  /// Null if there is no hole there that can be resolved.
  const Hole* add(double size) {
    try {
      if (auto hole = convincing(solve(nullptr, size, accuracy_on_the_way), accuracy_on_the_way)) {
        return &known_.insert_or_assign(size, *std::move(hole)).first->second;
      }
    } catch (const NoBackground&) {
      // The same to the caller as a hole that cannot be resolved.
    }
    return nullptr;
  }

 private:
  std::map<double, Hole> known_;
  /// The hole with hair of size 1, to first order.
  Background tangent_;
};

/// The size of the hair, and how far the parameter has come from the branch point towards the
/// point.
struct Progress {
  double size = 0;
  double come = 0;
};

/// At first the parameter moves as the square of the size.
double size_for(const Progress& a, const Progress& b, double wanted) {
  const double share = (wanted - a.come) / (b.come - a.come);
  return std::sqrt(std::lerp(a.size * a.size, b.size * b.size, share));
}

class Search {
 public:
  Search(Stations& stations, const Parameter& parameter, std::size_t index, double from, double to)
      : stations_(&stations),
        name_(parameter.name),
        index_(index),
        from_(from),
        sense_(std::copysign(1.0, to - from)),
        distance_(std::abs(to - from)) {}

  /// The size of the hair at the point.
  double run() {
    for (int count = 0; count < most_steps && step_ > shortest_step; ++count) {
      const double size = next_size();
      const Hole* hole = stations_->add(size);
      if (hole == nullptr) {
        step_ = (size - last_.size) / 2;
        if (steps_away_ > 0) {
          break;
        }
        continue;
      }
      const Progress now{size, sense_ * (hole->values[index_] - from_)};
      if (std::abs(now.come - distance_) < near_enough * distance_) {
        return size;
      }
      record(now, *hole);
      if (steps_away_ == most_steps_away) {
        break;
      }
    }
    throw std::runtime_error(obstacle());
  }

 private:
  [[nodiscard]] double next_size() const {
    if (beyond_) {
      return size_for(last_, *beyond_, distance_);
    }
    const double furthest = last_.size + step_;
    return last_.come > before_.come ? std::min(furthest, size_for(before_, last_, distance_))
                                     : furthest;
  }

  void record(const Progress& now, const Hole& hole) {
    if (now.come > distance_) {
      beyond_ = now;
      return;
    }
    steps_away_ = now.come < last_.come ? steps_away_ + 1 : 0;
    if (now.come > (trail_.empty() ? 0 : trail_.back().t)) {
      trail_.push_back(Footprint::of(now.come, hole));
    }
    step_ = std::min(longest_step, step_growth * step_);
    before_ = std::exchange(last_, now);
  }

  [[nodiscard]] std::string describe(double come) const {
    return fmt::format("{} = {:.6g}", name_, from_ + sense_ * come);
  }

  [[nodiscard]] std::string obstacle() const {
    const std::string start = fmt::format("the branch starts at {} = {:.8g}", name_, from_);
    if (steps_away_ > 0 && trail_.empty()) {
      return fmt::format(
          "there is no such hole: {}, and runs to {} values as far as it was followed, to {}",
          start, sense_ > 0 ? "smaller" : "larger", describe(last_.come));
    }
    if (steps_away_ > 0) {
      return fmt::format("there is no such hole: {}, and turns back at a fold near {}", start,
                         describe(trail_.back().t));
    }
    return start + "; " +
           why_stopped(trail_, distance_, [&](double come) { return describe(come); });
  }

  Stations* stations_;
  std::string name_;
  std::size_t index_;
  double from_;
  double sense_;
  double distance_;

  Progress before_;
  Progress last_;
  std::optional<Progress> beyond_;
  std::vector<Footprint> trail_;
  double step_ = first_step;
  int steps_away_ = 0;
};

}  // namespace

std::optional<SideBranch> side_branch_of(const Theory& theory, const ParameterValues& point) {
  const auto* branches = theory.find<SideBranches>();
  return branches != nullptr ? branches->branch_of(point) : std::nullopt;
}

BranchRoute::BranchRoute(const Theory& theory, ParameterValues point, SideBranch branch)
    : description_(&theory.description()), point_(std::move(point)), branch_(std::move(branch)) {
  const Parameter& parameter = description_->parameters.at(branch_.parameter);
  const double wanted = point_[branch_.parameter];
  if (wanted == parameter.origin) {
    throw std::runtime_error(fmt::format(
        "there is no such hole: the branch exists only past some value of {}, which is {} here",
        parameter.name, wanted));
  }
  model_ = theory.model(point_);
  branch_.trunk.at(branch_.parameter) = parameter.origin;
  const Hole trunk = hole_on_contour(theory, branch_.trunk, search_route, trunk_accuracy);
  ParameterValues stable = point_;
  stable[branch_.parameter] = parameter.origin;
  Hole bald = neighbouring_hole(trunk, model_, stable, trunk_accuracy);
  if (!bald.background) {
    throw std::logic_error("the theory has a side branch, but no unknown functions for its hair");
  }
  bald.values = point_;
  std::optional<BranchPoint> found = find_branch_point(bald, branch_.parameter, parameter.origin);
  if (!found) {
    throw std::runtime_error(fmt::format(
        "there is no such hole: here no value of {} {} {} is found at which hair starts to grow",
        parameter.name, wanted > parameter.origin ? "above" : "below", parameter.origin));
  }
  start_ = *std::move(found);
  branch_.trunk[branch_.parameter] = start_.value;
}

Leg BranchRoute::leg_from(const Hole& junction) const {
  const std::size_t index = branch_.parameter;
  const Parameter& parameter = description_->parameters[index];
  Leg leg{description_, model_, point_, ParameterValues(point_.size())};
  leg.start[index] = parameter.origin;  // The Jacobian is singular at the branch point itself.
  const auto stations = std::make_shared<Stations>(
      neighbouring_hole(junction, model_, leg.start, accuracy_on_the_way), start_, index);
  leg.start[index] = start_.value;
  leg.direction[index] = point_[index] - start_.value;
  leg.length = Search(*stations, parameter, index, start_.value, point_[index]).run();

  const int digits = std::clamp(static_cast<int>(-std::log10(start_.error + 1e-12)) + 1, 2, 8);
  const std::string note =
      fmt::format("the branch starts at {} = {:.{}f}", parameter.name, start_.value, digits);
  leg.solve = [stations, note, size = leg.length, point = point_](const Hole& near, double t,
                                                                  double accuracy) {
    Hole hole = stations->solve(&near, t * size, accuracy, t == 1 ? &point : nullptr);
    hole.note = note;
    return hole;
  };
  return leg;
}

}  // namespace carillon
