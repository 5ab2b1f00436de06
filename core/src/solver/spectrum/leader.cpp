#include "spectrum/leader.hpp"

#include <algorithm>
#include <cmath>
#include <new>

#include "continuation/mode_follower.hpp"

namespace carillon {
namespace {

ContourSeries expansion_at_rest(const Theory& theory, const ModeLabel& label,
                                const ModeState& mode) {
  std::optional<Leg> leg = rotation_leg(theory, mode.hole.values);
  if (!leg) {
    return mode.solution.expansion;
  }
  leg->start = mode.hole.values;
  std::ranges::transform(leg->direction, leg->direction.begin(), std::negate());
  try {
    ModeFollower follower({label, {}}, *leg, mode, {});
    follower.advance_to(std::abs(rotation_of(theory.description(), mode.hole.values)));
    return follower.state().solution.expansion;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception&) {
    return mode.solution.expansion;
  }
}

}  // namespace

int strongest_multipole(const ContourSeries& expansion) {
  const ContourSeries near = near_zone(expansion);
  const auto power = [&](const RadialSeries& of) {
    return power_of(near, [&](const RadialSeries& series) { return series.l == of.l; });
  };
  return std::ranges::max(near.series, {}, power).l;
}

ModeLabel present_leader(const ModeLabel& label, const ModeState& mode) {
  const ContourSeries& expansion = mode.solution.expansion;
  const int l = strongest_multipole(expansion);
  return {l, label.m, 0, leading_family(mode.hole.model->field_set(), centred_on(expansion, l, 0))};
}

bool is_pure_gauge(const Theory& theory, const Hole& hole, const ModeLabel& leader) {
  const std::vector<Family>& families = theory.description().families;
  return std::ranges::all_of(ModeProblem{leader, {}}.sector(hole).fields, [&](int k) {
    const std::string& name = hole.model->field_set().fields()[k].family;
    const auto family = std::ranges::find(families, name, &Family::name);
    return family == families.end() || family->lowest_l > leader.l;
  });
}

ModeLabel leader_of(const Theory& theory, const ModeLabel& label, const ModeState& mode) {
  ModeState resting = mode;
  resting.solution.expansion = expansion_at_rest(theory, label, mode);
  return present_leader(label, resting);
}

}  // namespace carillon
