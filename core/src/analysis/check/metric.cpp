// Is the metric that of a black hole of unit mass, with the horizon that the plugin declares?
//
// With the lapse N^2 = g_t,phi^2 / g_phi,phi - g_tt and x = r - r_H, at every latitude:
//
//   N^2 -> 0,   N^2 / (4 x^2 g_rr) -> kappa^2,   -g_t,phi / g_phi,phi -> Omega_H   as x -> 0,
//   r (1 - N^2) / 2 -> M                                                           as r -> inf.
#include <fmt/format.h>

#include <array>
#include <cmath>

#include "carillon/interface/cosmological_horizon.hpp"
#include "check/checks.hpp"

namespace carillon::check {
namespace {

struct Sample {
  Complex height;
  Complex lapse_squared;
  Complex g_rr;
  Complex dragging;
};

Sample sample(const BackgroundMetric& metric, double distance, double chi) {
  const Complex height = distance * Specimen::scale() / std::abs(Specimen::scale());
  std::array<Complex, 16> g{};
  metric.components({{&height, 1}, {&chi, 1}}, g);
  return {height, g[3] * g[3] / g[15] - g[0], g[5], -g[3] / g[15]};
}

/// f(0), from the cubic through f(step) to f(4 step).
template <class Function>
Complex extrapolated(const Function& f, double step) {
  return 4.0 * f(step) - 6.0 * f(2 * step) + 4.0 * f(3 * step) - f(4 * step);
}

bool agree(Complex measured, double declared, double tolerance) {
  return std::abs(measured - declared) <= tolerance;
}

std::string horizon_fault(const BackgroundMetric& metric, double chi, double tolerance) {
  const Horizon horizon = metric.horizon();
  if (!(horizon.radius > 0 && horizon.surface_gravity > 0 && horizon.clearance > 0)) {
    return "the horizon's radius, surface gravity and clearance must all be positive";
  }
  const auto limit = [&](auto of) {
    return extrapolated([&](double x) { return of(sample(metric, x, chi)); },
                        2e-4 * std::min(1.0, horizon.clearance));
  };
  const Complex lapse = limit([](const Sample& at) { return at.lapse_squared; });
  if (!agree(lapse, 0, tolerance)) {
    return fmt::format(
        "r = {:.6g} is not the horizon: the square of the lapse is {:.2g} there, not 0",
        horizon.radius, lapse.real());
  }
  const Complex kappa = std::sqrt(limit(
      [](const Sample& at) { return at.lapse_squared / (4.0 * at.height * at.height * at.g_rr); }));
  if (!agree(kappa, horizon.surface_gravity, 10 * tolerance)) {
    return fmt::format("the surface gravity is {:.8g} at chi = {}, but {:.8g} for the horizon",
                       kappa.real(), chi, horizon.surface_gravity);
  }
  const Complex omega = limit([](const Sample& at) { return at.dragging; });
  if (!agree(omega, horizon.angular_velocity, tolerance)) {
    return fmt::format("the angular velocity is {:.8g} at chi = {}, but {:.8g} for the horizon",
                       omega.real(), chi, horizon.angular_velocity);
  }
  return {};
}

std::string mass_fault(const BackgroundMetric& metric, double chi) {
  const double radius = metric.horizon().radius;
  const Complex mass = extrapolated(
      [&](double inverse) {
        const Sample at = sample(metric, 1 / inverse, chi);
        return (radius + at.height) * (1.0 - at.lapse_squared) / 2.0;
      },
      1e-4);
  if (agree(mass, 1, 1e-7)) {
    return {};
  }
  return fmt::format(
      "far away, g_tt gives the mass {:.8g}; results are M omega only if g_tt = -1 + 2 / r + ...",
      mass.real());
}

bool is_spherical(const BackgroundMetric& metric, double tolerance) {
  const Sample low = sample(metric, 0.9, 0.2);
  const Sample high = sample(metric, 0.9, 0.8);
  return agree(low.dragging, 0, tolerance) &&
         agree(low.lapse_squared - high.lapse_squared, 0, tolerance) &&
         agree(low.g_rr - high.g_rr, 0, tolerance);
}

}  // namespace

Outcome metric(const Specimen& specimen) {
  const BackgroundMetric& hole = specimen.hole().background();
  const auto* second = specimen.hole().find<CosmologicalHorizon>();
  for (const double chi : Specimen::probe().chi) {
    for (const std::string& fault : {horizon_fault(hole, chi, specimen.noise()),
                                     second == nullptr ? mass_fault(hole, chi) : ""}) {
      if (!fault.empty()) {
        return failed(fault);
      }
    }
  }
  if (specimen.at_origin() && !is_spherical(hole, specimen.noise())) {
    return failed(
        "modes get their labels at the origin of the parameters, so the hole must be static and "
        "spherical there, and it is not");
  }
  const Horizon horizon = hole.horizon();
  return passed(
      fmt::format("{}, r_H = {:.6g}, kappa = {:.6g}, Omega_H = {:.6g}",
                  second == nullptr ? "M = 1" : fmt::format("r_c = {:.6g}", second->outer_radius()),
                  horizon.radius, horizon.surface_gravity, horizon.angular_velocity + 0.0));
}

}  // namespace carillon::check
