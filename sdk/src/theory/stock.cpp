#include "carillon/sdk/stock.hpp"

namespace carillon::sdk {
namespace {

using enum Coordinate;

struct Deformation {
  Jet lapse;
  Jet meridian;
  Jet circumference;
  Jet dragging;
};

// The line element stands above circular_metric.
Tensor deformed_kerr(const Position& at, const Jet& a, const Jet& b, const Deformation& f) {
  const Jet sin2 = 1 - at.chi * at.chi;
  const Jet sigma = at.r * at.r + a * a * at.chi * at.chi;
  const Jet delta = (at.r - (1 + b)) * (at.r - (1 - b));
  const Jet p = pow(at.r * at.r + a * a, 2) - a * a * delta * sin2;
  // r^2 + a^2 - Delta, written so that nothing cancels at large r.
  const Jet dragging = a * (2 * at.r + (a * a + b * b - 1)) / p + f.dragging;

  Tensor g(2);
  g(r, r) = exp(2 * f.meridian) * sigma / delta;
  g(chi, chi) = exp(2 * f.meridian) * sigma / sin2;
  g(phi, phi) = exp(2 * f.circumference) * p / sigma * sin2;
  g.set_symmetric(t, phi, -dragging * g(phi, phi));
  g(t, t) = -exp(2 * f.lapse) * sigma * delta / p + dragging * dragging * g(phi, phi);
  return g;
}

/// The axial vector harmonic of `field`, as its chi and phi components.
std::array<Jet, 2> curl(const Jet& field, const Jet& sin2) {
  return {-partial(field, phi) / sin2, sin2 * partial(field, chi)};
}

}  // namespace

Parameter spin_parameter() { return {.name = "spin", .help = "J / M^2", .range = {-1, 1, true}}; }

std::vector<Family> gravitational_families() {
  return {{"polar", "gravitational, of even parity", 2, true},
          {"axial", "gravitational, of odd parity", 2, true}};
}

// At l = 0 and 1 the gauge leaves free functions, and any omega would solve the equations. They are
// spent on h1 and h4 at l = 0, and on h4 and h6 at l = 1. Removing each of those takes an equation
// of first order, which leaves one constant. Removing h5 instead would divide by about
// omega - m Omega(r), which vanishes near the horizon of a fast hole.
Tensor regge_wheeler_gauge(Spacetime& spacetime) {
  const Jet h1 = spacetime.unknown_field({{"h1", "polar", Parity::polar, 1}, 0, 1});
  const Jet h2 = spacetime.unknown_field({{"h2", "polar", Parity::polar, 0}, 1, 1});
  const Jet h3 = spacetime.unknown_field({{"h3", "polar", Parity::polar, 0}, 2, 1});
  const Jet h4 = spacetime.unknown_field({{"h4", "polar", Parity::polar, 1, 1}, 0, 2});
  const Jet h5 = spacetime.unknown_field({{"h5", "axial", Parity::axial, 1}, 0, 1});
  const Jet h6 = spacetime.unknown_field({{"h6", "axial", Parity::axial, 1, 1}, 1, 1});

  const Jet sin2 = 1 - pow(spacetime.position().chi, 2);
  Tensor h(2);
  h(t, t) = -h1;
  h.set_symmetric(t, r, -h2);
  h(r, r) = -h3;
  h(chi, chi) = -h4 / sin2;
  h(phi, phi) = -h4 * sin2;
  for (const auto& [slot, field] : {std::pair{t, h5}, std::pair{r, h6}}) {
    const auto [along_chi, along_phi] = curl(field, sin2);
    h.set_symmetric(slot, chi, along_chi);
    h.set_symmetric(slot, phi, along_phi);
  }
  return h;
}

Jet scalar_wave(Spacetime& spacetime, const std::string& name, const std::string& family,
                Parity parity, const Jet& mass) {
  return spacetime.unknown_field({{name, family, parity}, 0, -1, mass});
}

// At l = 0 the gauge is not fixed by the angular part, and removes the t component instead.
Tensor divergence_free_gauge(Spacetime& spacetime, const std::string& name,
                             const std::string& polar_family, const std::string& axial_family) {
  Tensor a(1);
  a(t) = spacetime.unknown_field({{name + "1", polar_family, Parity::polar, 1}, 0, 0});
  a(r) = spacetime.unknown_field({{name + "2", polar_family, Parity::polar, 0}, 1, 0});
  const Jet axial = spacetime.unknown_field({{name + "3", axial_family, Parity::axial, 1}, 0, 0});
  const auto [along_chi, along_phi] = curl(axial, 1 - pow(spacetime.position().chi, 2));
  a(chi) = along_chi;
  a(phi) = along_phi;
  return a;
}

Tensor massive_vector_wave(Spacetime& spacetime, const std::string& name,
                           const std::string& polar_family, const std::string& axial_family) {
  Tensor a = divergence_free_gauge(spacetime, name, polar_family, axial_family);
  spacetime.field(name + "1").field.lowest_multipole = 0;
  // With no gauge to spoil it, every component of unit length falls as 1 / r.
  spacetime.field(name + "1").infinity_power = -1;
  spacetime.field(name + "2").infinity_power = -1;
  const Jet polar = spacetime.unknown_field({{name + "4", polar_family, Parity::polar, 1}, 0, 0});
  a(chi) += partial(polar, chi);
  a(phi) += partial(polar, phi);
  return a;
}

Tensor circular_metric(Spacetime& spacetime, const Jet& spin, Symmetry symmetry) {
  const Jet b = spacetime.unknown_constant(sqrt(1 - spin * spin));
  const Position at = spacetime.place_horizon(1 + b);
  const auto falling = [&](const char* name, int power) {
    return spacetime.unknown_function(name, symmetry) / pow(at.r, power);
  };
  Deformation deformation{falling("F0", 2), falling("F1", 2), falling("F2", 2), 0};
  if (!spin.is_zero()) {
    deformation.dragging = falling("W", 4);
  }
  return deformed_kerr(at, spin, b, deformation);
}

Tensor kerr_metric(Spacetime& spacetime, const Jet& spin) {
  const Jet b = sqrt(1 - spin * spin);
  return deformed_kerr(spacetime.place_horizon(1 + b), spin, b, {});
}

}  // namespace carillon::sdk
