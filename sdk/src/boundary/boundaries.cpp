#include "boundary/boundaries.hpp"

#include <cmath>
#include <numbers>
#include <stdexcept>

namespace carillon::sdk {
namespace {

using enum Coordinate;
using std::numbers::pi;

/// Nodes, and weights that sum to one.
template <class Node>
struct Rule {
  std::vector<Node> nodes;
  std::vector<double> weights;
};

/// The value at the horizon, as the mean over a small circle around it in complex r. The
/// coordinates are singular on the horizon itself.
Rule<Complex> horizon_limit() {
  constexpr int points = 6;
  constexpr double radius = 1e-3;
  Rule<Complex> rule;
  for (int k = 0; k < points; ++k) {
    rule.nodes.push_back(std::polar(radius, 2 * pi * (k + 0.5) / points));
    rule.weights.push_back(1.0 / points);
  }
  return rule;
}

/// The value at infinity, by polynomial extrapolation in 1 / (r - r_H).
Rule<Complex> infinity_limit() {
  constexpr int points = 7;
  constexpr double furthest = 2000;
  Rule<Complex> rule;
  double binomial = 1;
  for (int k = 1; k <= points; ++k) {
    binomial *= static_cast<double>(points - k + 1) / k;
    rule.nodes.emplace_back(furthest / k);
    rule.weights.push_back(k % 2 == 1 ? binomial : -binomial);
  }
  return rule;
}

/// The mean over -1 < chi < 1, by Fejer's first rule.
Rule<double> sphere_mean(int points) {
  Rule<double> rule;
  for (int k = 0; k < points; ++k) {
    const double theta = pi * (k + 0.5) / points;
    double weight = 1;
    for (int j = 1; 2 * j <= points; ++j) {
      weight -= 2 * std::cos(2 * j * theta) / (4.0 * j * j - 1);
    }
    rule.nodes.push_back(std::cos(theta));
    rule.weights.push_back(weight / points);
  }
  return rule;
}

const Rule<double> coarse_sphere = sphere_mean(8);
const Rule<double> fine_sphere = sphere_mean(64);

std::vector<double> means(const Program& program, const Bindings& bindings,
                          const Rule<Complex>& radial, const Rule<double>& angular) {
  const Grid grid{radial.nodes, angular.nodes};
  const std::vector<Complex> values = program.run(bindings, grid);
  std::vector<double> result(values.size() / grid.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    const std::size_t point = k % grid.size();
    result[k / grid.size()] += values[k].real() * radial.weights[point / grid.chi.size()] *
                               angular.weights[point % grid.chi.size()];
  }
  return result;
}

Jet lapse_squared(const Tensor& g) { return g(t, phi) * g(t, phi) / g(phi, phi) - g(t, t); }

/// Its mean over the sphere is the area.
Jet area_density(const Tensor& g) { return 4 * pi * sqrt(g(chi, chi) * g(phi, phi)); }

}  // namespace

// kappa^2 = d_r(N^2) d_r(1 / g_rr) / 4 and Omega_H = -g_t,phi / g_phi,phi, on the horizon.
BoundaryProbe::BoundaryProbe(Recording& recording) {
  const Tensor& g = recording.hole();
  const Jet radius = recording.position().r;
  const Jet kappa_squared = partial(lapse_squared(g), r) * partial(1 / g(r, r), r) / 4;
  radius_ = Program(recording.tape, {recording.horizon_radius.value_or(0)});
  area_ = Program(recording.tape, {area_density(g)});
  near_ = Program(recording.tape, {kappa_squared, -g(t, phi) / g(phi, phi)});
  // Slopes, unlike r (g - 1), lose no digits far away.
  far_ = Program(recording.tape, {radius * radius * partial(lapse_squared(g), r) / 2,
                                  -radius * radius * partial(g(r, r), r) / 2});
}

Boundaries BoundaryProbe::measure(const Bindings& bindings) const {
  const std::vector<double> near = means(near_, bindings, horizon_limit(), coarse_sphere);
  const std::vector<double> far = means(far_, bindings, infinity_limit(), coarse_sphere);
  const double area = means(area_, bindings, horizon_limit(), fine_sphere).front();
  if (!(near[0] > 0) || !(area > 0)) {
    throw std::domain_error("the metric has no regular horizon where the theory places it");
  }
  const double kappa = std::sqrt(near[0]);
  // kappa area / (2 pi) is the distance to the inner horizon in Kerr-Newman, and near it otherwise.
  const Horizon horizon{radius_.constants(bindings).front(), kappa, near[1],
                        kappa * area / (2 * pi)};
  // Both are 1 in most theories, by the choice of units; a difference this small is rounding.
  const auto rounded = [](double value) { return std::abs(value - 1) < 1e-9 ? 1 : value; };
  return {horizon, area, rounded(far[0]), rounded(far[1])};
}

// Wald's entropy is area / 4 - (1/2) times the integral of X(n, e_r, n, e_r) over the horizon,
// where X = d(16 pi L - R) / dR^abcd, and n and e_r are the unit normals.
QuantityProbe::QuantityProbe(Recording& recording) {
  const std::vector<std::string>& names = recording.description->quantities;
  std::vector<Jet> charges;
  for (std::size_t k = 0; k + horizon_quantities.size() < names.size(); ++k) {
    const auto found = recording.at_infinity.find(names[k]);
    if (found == recording.at_infinity.end()) {
      throw std::logic_error("define() gives no value to the quantity \"" + names[k] + "\"");
    }
    charges.push_back(found->second);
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
  const double extra = means(extra_entropy_, bindings, horizon_limit(), fine_sphere).front();
  result.insert(result.end(),
                {boundaries.horizon.angular_velocity, boundaries.horizon.surface_gravity,
                 boundaries.area, boundaries.area / 4 + extra});
  return result;
}

}  // namespace carillon::sdk
