#include "solve/mode_setting.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "carillon/plan/naming.hpp"
#include "continuation/error_model.hpp"
#include "solve/walk.hpp"

namespace carillon {
namespace {

/// The least resolution that holds an expansion.
Resolution resolution_of(const Expansion& expansion, int l) {
  Resolution resolution;
  for (const RadialSeries& series : expansion.series) {
    const int degree = static_cast<int>(series.coefficients.size()) - 1;
    resolution = finer_of(resolution, {degree, std::abs(series.l - l)});
  }
  return resolution;
}

/// The fields, with the low multipoles that the expansion shows each to keep. One that it lacks was
/// removed by the gauge if another field of the same family has it.
std::vector<Field> gauge_of(const Expansion& expansion, std::vector<Field> fields) {
  const auto count = static_cast<int>(fields.size());
  for (const RadialSeries& series : expansion.series) {
    if (series.field < 0 || series.field >= count) {
      throw std::invalid_argument("the mode's expansion is of other fields than the theory's");
    }
    Field& own = fields[series.field];
    own.lowest_multipole = std::min(own.lowest_multipole, series.l);
    if (series.coefficients.size() == 1 || own.constant_multipole == series.l) {
      own.constant_multipole = series.coefficients.size() == 1 ? series.l : -1;
    }
    for (int k = 0; k < count; ++k) {
      const auto is_there = [&](const RadialSeries& other) {
        return other.field == k && other.l == series.l;
      };
      if (fields[k].family == own.family && fields[k].parity == own.parity &&
          std::ranges::none_of(expansion.series, is_there)) {
        fields[k].lowest_multipole = std::max(fields[k].lowest_multipole, series.l + 1);
      }
    }
  }
  return fields;
}

}  // namespace

Hole hole_on_contour(const Theory& theory, const ParameterValues& point, const Route& route,
                     double accuracy, const Tracer& tracer) {
  Walk<Hole, Follower> walk(
      theory,
      [&](const ParameterValues& origin) { return hole_at_origin(theory, origin, route, tracer); },
      [](Leg leg, const Hole& start) { return Follower(std::move(leg), start, {}); });
  return sharpened(walk.reach(completed(theory.description(), point)), accuracy);
}

ModeSetting::ModeSetting(const Theory& theory, const ModeLabel& label, const ParameterValues& point,
                         const SolverOptions& options, const ModeResult& mode)
    : problem{label, options}, contour(mode.contour.value_or(Contour{mode.expansion.scale})) {
  if (mode.status == Status::failed || mode.expansion.series.empty()) {
    throw std::invalid_argument(
        "the mode has no expansion: it failed, is of first order in a coupling, or its details "
        "were dropped");
  }
  resolution =
      mode.solves.empty() ? resolution_of(mode.expansion, label.l) : mode.solves.back().resolution;
  problem.gauge = gauge_of(
      mode.expansion, theory.model(completed(theory.description(), point))->field_set().fields());
  if (!mode.contour) {
    problem.tapered = false;
  }
}

Hole ModeSetting::hole(const Theory& theory, const ParameterValues& point, double accuracy) const {
  const Route route = route_of(contour);
  if (route.is_plain()) {
    return hole_on_contour(theory, point, route, accuracy);
  }
  constexpr double as_followed = std::numeric_limits<double>::infinity();
  return moved_to(hole_on_contour(theory, point, route, as_followed), contour, accuracy);
}

}  // namespace carillon
