#include "spectrum/bound_roots.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "bound/bound_row.hpp"
#include "bound/bound_series.hpp"
#include "carillon/plan/naming.hpp"

namespace carillon {
namespace {

// Levels are counted from the lowest that |m| allows a vector, and end halfway between two.
/// A rectangle that holds no more than these is covered whole. Of any other, only these are.
constexpr double most_levels = 8.5;
constexpr double levels_of_endless_series = 3.5;
/// A state's principal number falls by less than this between its count and the point itself.
constexpr double largest_defect = 0.8;
/// A state of the series grows more slowly than this share of the mass. The tiles have the others.
constexpr double fastest_growth = 0.02;

struct Ladder {
  BoundSetting setting;
  /// The principal number at which it is cut off.
  double highest = 0;
  SpectrumResult found{.status = Status::converged};
  bool exists = true;
};

void lose(SpectrumResult& result, const std::string& what, const std::string& reason) {
  result.status = Status::inaccurate;
  result.message = fmt::format("the list may be short: {} failed ({})", what, reason);
  result.left_out.push_back(what);
}

void add_state(BoundState& state, const SpectrumRequest& request, const ParameterValues& point,
               const SolverOptions& options, SpectrumResult& result) {
  const ModeLabel& label = state.label();
  try {
    const ModeState tracked = state.reach(point);
    const PrincipalNumber& number = principal_number(tracked.hole);
    const Complex w = tracked.solution.omega;
    if (distance_from(request, number.omega(w)) >
        label_radius(tracked.hole) * std::abs(number.slope(w))) {
      return;
    }
    const ModeResult mode = finish_bound_state({label, options}, tracked);
    const double im_error = mode.im_error.value_or(mode.error);
    const double clamped =
        std::clamp(mode.omega.imag(), request.lowest.imag(), request.highest.imag());
    if (distance_from(request, mode.omega) <= mode.error &&
        std::abs(mode.omega.imag() - clamped) <= im_error) {
      result.roots.push_back(
          {mode.status, mode.omega, mode.error, label.family, label.l, ModeKind::bound, im_error});
    }
  } catch (const std::runtime_error& error) {
    lose(result, mode_name(label), error.what());
  }
}

void search_series(Ladder& series, const Theory& theory, const SpectrumRequest& request,
                   const ParameterValues& point, const SolverOptions& options) {
  try {
    for (BoundState& state : bound_series(theory, series.setting, point, series.highest, options)) {
      add_state(state, request, point, options, series.found);
    }
  } catch (const NoBoundStates&) {
    series.exists = false;
  } catch (const std::runtime_error& error) {
    const ModeLabel& label = series.setting.label;
    lose(series.found, fmt::format("the bound states of {} with l = {}", label.family, label.l),
         error.what());
  }
}

/// The series of one family on one side, and what is left of them.
void plan_series(const Search::Subject& subject, double side, const SpectrumRequest& request,
                 std::vector<Ladder>& all, std::vector<std::string>& left_out) {
  const MassiveWave& wave = subject.wave.value();
  const auto [inner, outer] = std::minmax({side * (request.lowest.real() - wave.centre),
                                           side * (request.highest.real() - wave.centre)});
  if (!(wave.attraction(side) > 0) || outer <= 0 || inner >= wave.mass ||
      request.lowest.imag() > fastest_growth * wave.mass) {
    return;
  }
  BoundSetting setting{{0, request.m, limits::n, subject.family.name, ModeKind::bound}, side};
  const PrincipalNumber number(wave, setting);
  const auto level_at = [&](double distance) {
    return distance < wave.mass ? number.of(wave.centre + side * std::max(0.0, distance)).real()
                                : std::numeric_limits<double>::infinity();
  };
  const double first = std::max(1, std::abs(request.m));
  double highest = std::floor(level_at(outer) + largest_defect) + 0.5;
  if (highest > first + most_levels) {
    highest = first + levels_of_endless_series;
    left_out.push_back(fmt::format(
        "the bound states from Re omega = {:.6g} on towards {:.6g}, where they accumulate",
        number.omega(highest + 0.5 - largest_defect).real(), wave.threshold(side)));
  }
  if (level_at(inner) > highest) {
    return;
  }
  for (int l = std::max(std::abs(request.m), subject.family.lowest_l);
       l < highest && l <= request.highest_l.value_or(limits::l); ++l) {
    setting.label.l = l;
    all.push_back({setting, highest});
  }
}

}  // namespace

SpectrumResult bound_roots(const Theory& theory, const SpectrumRequest& request,
                           const std::vector<Search::Subject>& subjects,
                           const ParameterValues& point, const SolverOptions& options) {
  SpectrumResult result{.status = Status::converged};
  std::vector<Ladder> all;
  for (const Search::Subject& subject : subjects) {
    for (const double side : {1, -1}) {
      if (subject.wave) {
        plan_series(subject, side, request, all, result.left_out);
      }
    }
  }
  tbb::parallel_for(std::size_t{0}, all.size(), [&](std::size_t k) {
    tbb::this_task_arena::isolate([&] { search_series(all[k], theory, request, point, options); });
  });
  for (const Ladder& series : all) {
    const SpectrumResult& found = series.found;
    result.roots.insert(result.roots.end(), found.roots.begin(), found.roots.end());
    result.left_out.insert(result.left_out.end(), found.left_out.begin(), found.left_out.end());
    result.message = result.message.empty() ? found.message : result.message;
    result.status = std::max(result.status, found.status);
  }
  // A massless family has the factor of a massive one that it is coupled to, and rightly has none.
  if (!all.empty() && std::ranges::none_of(all, &Ladder::exists)) {
    result.left_out.emplace_back("bound states, since no series of them was found");
  }
  return result;
}

}  // namespace carillon
