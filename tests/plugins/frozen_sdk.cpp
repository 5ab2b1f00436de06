// FROZEN at release 1.0: a plugin on the SDK. If it stops compiling or changes its answers, mend
// the SDK and not this file.
//
// Gravity, light and a scalar of potential V = mu^2 (1 - cos Phi), all on Kerr's hole.
#include "carillon/sdk/sdk.hpp"

namespace {

using namespace carillon;
using namespace carillon::sdk;

Description describe() {
  std::vector<Family> families = gravitational_families();
  families.push_back({.name = "em_polar", .help = "light", .lowest_l = 1});
  families.push_back({.name = "em_axial", .help = "light", .lowest_l = 1});
  families.push_back({.name = "scalar", .help = "the scalar", .lowest_l = 0, .by_default = false});
  return {.name = "frozen_sdk",
          .summary = "Fields of spin 0, 1 and 2 on Kerr",
          .parameters = {spin_parameter(),
                         {.name = "mass",
                          .help = "mu M",
                          .type = ParameterType::real,
                          .default_value = 0,
                          .range = {.lowest = 0, .highest = 1, .open = false},
                          .origin = 0,
                          .leading_power = 2}},
          .families = families,
          .quantities = {"scalar_charge"}};
}

class Frozen final : public FieldTheory {
 public:
  Frozen() : FieldTheory(describe()) {}

  void define(Spacetime& spacetime) const override {
    const Jet mu = spacetime.number("mass");
    const Tensor hole = kerr_metric(spacetime, spacetime.number("spin"));
    const Geometry geometry = spacetime.metric(hole, regge_wheeler_gauge(spacetime));
    const Tensor light = geometry.exterior(spacetime.potential(
        "A", Tensor(1), divergence_free_gauge(spacetime, "A", "em_polar", "em_axial")));
    const Jet phi =
        spacetime.scalar("Phi", 0, scalar_wave(spacetime, "Phi", "scalar", Parity::polar, mu));
    const auto potential = [&](const Jet& x) { return mu * mu * (1 - cos(x)); };

    const auto [a, b, c] = indices<3>();
    const Tensor& g = geometry.metric();
    const Tensor gradient = geometry.nabla(phi);
    const Tensor square = (2 * light(a, c) * light(b, c)).as(a, b);
    const Tensor source = square - square(a, a).scalar() / 4 * g +
                          ((gradient(a) * gradient(b)).as(a, b) + potential(phi) * g) / 2;
    spacetime.require_zero("Einstein", geometry.ricci() - source);
    spacetime.require_zero("Maxwell", geometry.nabla(light)(a, a, b).as(b));
    spacetime.require_zero("wave", geometry.box(phi) - derivative(potential, phi));
    spacetime.quantity_at_infinity("scalar_charge", spacetime.position().r * phi);
    spacetime.observe("radial_field", light(Coordinate::t, Coordinate::r));
  }

  std::string caution(const ParameterValues& values) const override {
    return value_of("mass", values) > 0.5 ? "the scalar is heavy" : "";
  }
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<Frozen>())
