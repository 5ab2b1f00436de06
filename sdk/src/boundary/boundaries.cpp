#include "boundary/boundaries.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace carillon::sdk {
namespace {

using enum Coordinate;
using std::numbers::pi;

const Rule<double> coarse_sphere = sphere_mean(8);
const Rule<double> fine_sphere = sphere_mean(64);

/// Its mean over the sphere is the area.
Jet area_density(const Tensor& g) { return 4 * pi * sqrt(g(chi, chi) * g(phi, phi)); }

}  // namespace

Jet surface_gravity_squared(const Tensor& hole) {
  return partial(lapse_squared(hole), r) * partial(1 / hole(r, r), r) / 4;
}

BoundaryProbe::BoundaryProbe(Recording& recording) {
  const Tensor& g = recording.hole();
  const Jet radius = recording.position().r;
  radius_ = Program(recording.tape, {recording.horizon_radius.value_or(0)});
  area_ = Program(recording.tape, {area_density(g)});
  near_ = Program(recording.tape, {surface_gravity_squared(g), -g(t, phi) / g(phi, phi)});
  // Slopes, unlike r (g - 1), lose no digits far away.
  far_ = Program(recording.tape, {radius * radius * partial(lapse_squared(g), r) / 2,
                                  -radius * radius * partial(g(r, r), r) / 2});
  tortoise_ = Program(recording.tape, {g(r, r) / lapse_squared(g)});
}

Boundaries BoundaryProbe::measure(const Bindings& bindings) const {
  return measure(bindings, coarse_sphere, fine_sphere);
}

Boundaries BoundaryProbe::measure_at(const Bindings& bindings, double latitude) const {
  return measure(bindings, {{latitude}, {1}}, {{latitude}, {1}});
}

Boundaries BoundaryProbe::measure(const Bindings& bindings, const Rule<double>& coarse,
                                  const Rule<double>& fine) const {
  const std::vector<double> near = means(near_, bindings, horizon_limit(), coarse);
  const double area = means(area_, bindings, horizon_limit(), fine).front();
  if (!(near[0] > 0) || !(area > 0)) {
    throw std::domain_error("the metric has no regular horizon where the theory places it");
  }
  const double kappa = std::sqrt(near[0]);
  // kappa area / (2 pi) is the distance to the inner horizon in Kerr-Newman, and near it otherwise.
  const Horizon horizon{radius_.constants(bindings).front(), kappa, near[1],
                        kappa * area / (2 * pi)};
  if (bindings.outer_horizon > 0) {
    return between_horizons(bindings, horizon, area, coarse);
  }
  const std::vector<double> far = means(far_, bindings, infinity_limit(), coarse);
  // Both are 1 in most theories, by the choice of units; a difference this small is rounding.
  const auto rounded = [](double value) { return std::abs(value - 1) < 1e-9 ? 1 : value; };
  return {horizon, area, rounded(far[0]), rounded(far[1])};
}

Boundaries BoundaryProbe::between_horizons(const Bindings& bindings, Horizon horizon, double area,
                                           const Rule<double>& sphere) const {
  const double inner = horizon.radius;
  const double outer = bindings.outer_horizon;
  const double gap = outer - inner;
  const std::vector<double> far = means(near_, bindings, horizon_limit(gap), sphere);
  const double kappa = std::sqrt(far[0]);
  // As in Schwarzschild-de Sitter, whose kappa also falls as the horizons approach.
  horizon.clearance =
      std::min(inner, horizon.clearance * (inner * inner + inner * outer + outer * outer) /
                          (gap * (2 * inner + outer)));
  const double half = gap / 2;
  const double pole = 1 / (2 * horizon.surface_gravity);
  const double rest = std::sqrt(means(tortoise_, bindings, {{half}, {1}}, sphere).front()) -
                      (pole + 1 / (2 * kappa)) / half + (pole - 2) / (half + horizon.clearance);
  return {horizon, area, 1, 1,
          OuterHorizon{outer, kappa, far[1], rest * (half + 2 * inner + outer)}};
}

// Wald's entropy is area / 4 - (1/2) times the integral of X(n, e_r, n, e_r) over the horizon,
// where X = d(16 pi L - R) / dR^abcd, and n and e_r are the unit normals.
QuantityProbe::QuantityProbe(Recording& recording) : names_(recording.description->quantities) {
  names_.resize(names_.size() - horizon_quantities.size());
  std::vector<Jet> charges;
  for (const std::string& name : names_) {
    const auto found = recording.at_infinity.find(name);
    if (found == recording.at_infinity.end() && std::ranges::count(outer_quantities, name) == 0) {
      throw std::logic_error("define() gives no value to the quantity \"" + name + "\"");
    }
    charges.push_back(found == recording.at_infinity.end() ? Jet() : found->second);
  }
  charges_ = Program(recording.tape, charges);

  const Tensor& g = recording.hole();
  const auto frame = corotating_frame(g, recording.position().chi);
  const Jet normal = unperturbed(recording.wald.along({frame[0], frame[1], frame[0], frame[1]}));
  extra_entropy_ =
      Program(recording.tape, {-normal / (2 * lapse_squared(g) * g(r, r)) * area_density(g)});
}

std::vector<double> QuantityProbe::measure(const Bindings& bindings,
                                           const Boundaries& boundaries) const {
  std::vector<double> result = means(charges_, bindings, infinity_limit(), fine_sphere);
  for (std::size_t k = 0; k < names_.size() && boundaries.outer; ++k) {
    if (std::ranges::count(outer_quantities, names_[k]) == 0) {
      throw Unsupported("the quantity " + names_[k] +
                        " is read at infinity, which lies behind the cosmological horizon");
    }
    result[k] = names_[k] == outer_quantities.front() ? boundaries.outer->angular_velocity
                                                      : boundaries.outer->surface_gravity;
  }
  const double extra = means(extra_entropy_, bindings, horizon_limit(), fine_sphere).front();
  result.insert(result.end(),
                {boundaries.horizon.angular_velocity, boundaries.horizon.surface_gravity,
                 boundaries.area, boundaries.area / 4 + extra});
  return result;
}

}  // namespace carillon::sdk
