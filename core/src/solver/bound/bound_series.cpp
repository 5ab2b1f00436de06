#include "bound/bound_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "carillon/plan/naming.hpp"
#include "continuation/census.hpp"
#include "solve/mode_setting.hpp"
#include "soundness/polarisations.hpp"

namespace carillon {
namespace {

/// Up to this mass times l, or times 1, a state's w is within a quarter of a whole number.
constexpr double light_mass = 0.25;
/// The way back towards the origin is halved at most this often in search of that.
constexpr int most_halvings = 8;
/// Of the hole on which the states are counted.
constexpr double hole_accuracy = 1e-9;

/// Each whole number is searched from this far off it, since a root may lie on it, in a disc that
/// overlaps the next.
constexpr Complex centre_offset{-0.06, 0.04};
constexpr double search_radius = 0.7;
/// A second look is this share of that offset from a root.
constexpr double close_share = 0.02;
/// The degree: this, plus so many for each node and for each unit of the map's stretch.
constexpr double base_degree = 8;
constexpr double degrees_for_node = 3;
constexpr double degrees_for_stretch = 2.5;
constexpr int degrees_for_retry = 10;
/// A field of spin s has states from w = l + 1 - s on, and in every polarisation from l + 1 + s on.
/// This is that 1 + s, for a tensor.
constexpr int latest_start = 3;

/// Massless fields that are coupled to the state radiate, and decay only off the real axis.
constexpr double radiating_angle = 30 * std::numbers::pi / 180;

/// Empty if the count was made at rest.
std::optional<Leg> rest_of_coupling_leg(const Theory& theory, const ParameterValues& from,
                                        const ParameterValues& point) {
  std::optional<Leg> leg = coupling_leg(theory, point);
  if (!leg || from == at_rest(theory.description(), point)) {
    return std::nullopt;
  }
  std::ranges::transform(at_rest(theory.description(), point), from, leg->direction.begin(),
                         std::minus());
  leg->start = from;
  return leg;
}

/// A state radiates if the hole has hair, or if it enters a tensor's equation, as the metric's is.
double angle_for(const Theory& theory, const ModeLabel& label, const ParameterValues& point,
                 const Hole& resting) {
  const std::unique_ptr<Model> model = theory.model(point);
  const auto* background = model->find<BackgroundEquations>();
  if (background != nullptr && !background->functions().empty()) {
    return radiating_angle;
  }
  const Sector sector = ModeProblem{label, {}}.sector(resting);
  const std::vector<int> weights = resting.black_hole->equations().spin_weights();
  const bool moves_metric =
      std::ranges::any_of(resting.black_hole->equations().terms(), [&](const Term& term) {
        return term.equation < std::ssize(weights) && weights[term.equation] == 2 &&
               std::ranges::count(sector.fields, term.field) > 0;
      });
  return moves_metric ? radiating_angle : 0;
}

/// The hole at rest, or one on the way there on which the field is light.
Hole counting_hole(const Theory& theory, const BoundSetting& setting, const ParameterValues& point,
                   const SolverOptions& options) {
  const Tracer tracer(options.trace, mode_name(setting.label));
  ParameterValues values = at_rest(theory.description(), point);
  Hole hole = hole_on_contour(theory, values, {}, hole_accuracy, tracer);
  double mass = PrincipalNumber(massive_wave_of(hole, setting.label), setting).wave().mass;
  const Route route{setting.side * (options.contour_angle
                                        ? *options.contour_angle * std::numbers::pi / 180
                                        : angle_for(theory, setting.label, point, hole))};
  const std::optional<Leg> leg = coupling_leg(theory, point);
  const double light = light_mass * std::max(1, setting.label.l);
  double t = 1;
  for (int count = 0; leg && mass > light && count < most_halvings; ++count) {
    t /= 2;
    values = leg->at(t);
    const std::optional<MassiveWave> wave =
        massive_wave_of(hole_on_contour(theory, values, {}, hole_accuracy), setting.label);
    mass = PrincipalNumber(wave, setting).wave().mass;
  }
  return hole_on_contour(theory, values, route, hole_accuracy, tracer);
}

/// Counts the roots about the whole number `setting.principal`. A second look has more degrees, and
/// is centred beside the last root, from which a light field's other polarisation hardly differs.
void search_level(Census& census, const Hole& counting, const BoundSetting& setting, bool again) {
  const Hole hole = as_bound(counting, setting);
  const double nodes = std::max(0.0, setting.principal - setting.label.l);
  const double stretch = ModeProblem{setting.label, {}}.contour(hole).stretch.real();
  const int degree =
      (again ? degrees_for_retry : 0) +
      static_cast<int>(base_degree + degrees_for_node * nodes + degrees_for_stretch * stretch);
  const Complex middle = setting.principal + centre_offset;
  const Complex last = census.roots().empty() ? 0 : census.roots().back().omega;
  const Complex centre = again && std::abs(last - middle) < search_radius
                             ? last + close_share * centre_offset
                             : middle;
  for (const Census::Candidate& candidate :
       census.candidates(hole, centre, search_radius, degree)) {
    census.consider(hole, candidate, degree, [&](Complex w) {
      return std::abs(w - middle) < search_radius ? "" : "it belongs to another level";
    });
  }
}

/// Whether every root a level below `level` has a successor, as each polarisation's must, and there
/// are at least so many.
bool is_unbroken(const Census& census, double level, int least) {
  const auto between = [&](double low, double high) {
    return std::ranges::count_if(census.roots(), [&](const NewtonResult& root) {
      return low < root.omega.real() && root.omega.real() <= high;
    });
  };
  return between(level - 0.5, level + search_radius) >=
         std::max<std::ptrdiff_t>(least, between(level - 1.5, level - 0.5));
}

}  // namespace

BoundState::BoundState(const Theory& theory, BoundSetting setting, ModeState counted,
                       const SolverOptions& options, std::stop_token stop)
    : theory_(theory, setting),
      problem_{std::move(setting.label), {.effort = options.effort}},
      start_(std::move(counted)),
      stop_(std::move(stop)) {}

ModeState BoundState::reach(const ParameterValues& point) {
  if (const std::optional<Leg> leg = rest_of_coupling_leg(theory_, start_.hole.values, point)) {
    ModeFollower follower(problem_, *leg, start_, stop_);
    follower.advance_to(1);
    start_ = follower.state();
    start_.hole.values = at_rest(theory_.description(), point);
  }
  const double rotation = rotation_of(theory_.description(), point);
  if (rotation == 0) {
    return start_;
  }
  if (!turning_ || (rotation < 0) != backwards_) {
    turning_.emplace(problem_, rotation_leg(theory_, point).value(), start_, stop_);
    backwards_ = rotation < 0;
  }
  turning_->advance_to(std::abs(rotation));
  return turning_->state();
}

std::vector<BoundState> bound_series(const Theory& theory, BoundSetting setting,
                                     const ParameterValues& point, double highest,
                                     const SolverOptions& options, const std::stop_token& stop) {
  const Hole hole = counting_hole(theory, setting, point, options);
  const int l = setting.label.l;
  const auto wanted = static_cast<std::size_t>(setting.label.n) + 1;
  Census census(setting.label);
  const auto settled_below = [&](double w) {
    return static_cast<std::size_t>(std::ranges::count_if(
        census.roots(), [&](const NewtonResult& root) { return root.omega.real() < w; }));
  };
  const int waves = polarisations(theory, setting.label, origin_of(theory.description(), point));
  // A level's disc holds every root up to halfway to the next. With several polarisations the count
  // goes on until all have shown themselves, since one that is missed would leave no gap.
  for (int level = std::max(1, l - 1);
       (settled_below(level - 0.5) < wanted && level - 0.5 < highest) ||
       (waves > 1 && level <= l + latest_start);
       ++level) {
    const int least = level >= l + latest_start ? waves : 0;
    const std::size_t known = census.roots().size();
    setting.principal = level;
    search_level(census, hole, setting, false);
    const auto count = static_cast<int>(census.roots().size() - known);
    if (!is_unbroken(census, level, least) || (count > 0 && count < waves)) {
      search_level(census, hole, setting, true);
    }
    if (census.roots().empty() && level >= l + latest_start) {
      throw NoBoundStates(
          "no bound state of this family and l is found on the hole at rest, where the states are "
          "counted; is the family that of the massive field?");
    }
    if (!is_unbroken(census, level, least)) {
      throw std::runtime_error(fmt::format(
          "a bound state near level {} is not found on the hole at rest, where the states are "
          "counted, so none can be given its n",
          level));
    }
  }

  std::vector<NewtonResult> roots = census.roots();
  std::ranges::sort(roots, {}, [](const NewtonResult& root) { return root.omega.real(); });
  std::vector<BoundState> states;
  for (const NewtonResult& root : roots) {
    setting.label.n = static_cast<int>(states.size());
    setting.principal = root.omega.real();
    if (states.size() < wanted && setting.principal < highest) {
      const Hole own = as_bound(hole, setting);
      states.emplace_back(theory, setting, ModeState{own, root, census.gap_of(root, own)}, options,
                          stop);
    }
  }
  return states;
}

}  // namespace carillon
