// The charged, rotating black hole of Einstein-Maxwell theory, with G = c = M = 1:
//
//   16 pi L = R - F_ab F^ab,   F = dA,
//   R_ab = 2 F_ac F_b^c - (1/2) g_ab F_cd F^cd,   nabla^a F_ab = 0.
//
// With charge, every mode moves both the metric and the field. It is named after the one that
// carries it at zero charge.
#include "carillon/sdk/kerr_newman.hpp"

#include "carillon/sdk/sdk.hpp"

namespace {

using namespace carillon;
using namespace carillon::sdk;

Description describe() {
  std::vector<Family> families = gravitational_families();
  families.push_back({"em_polar", "electromagnetic, of even parity", 1});
  families.push_back({"em_axial", "electromagnetic, of odd parity", 1});
  return {.name = "kerr_newman",
          .summary = "The charged, rotating black hole of Einstein-Maxwell theory",
          .parameters = {spin_parameter(),
                         {.name = "charge",
                          .help = "Q / M, with spin^2 + charge^2 < 1",
                          .range = {.lowest = -1, .highest = 1, .open = true},
                          .leading_power = 2}},
          .families = families};
}

class KerrNewman final : public FieldTheory {
 public:
  KerrNewman() : FieldTheory(describe()) {}

  void define(Spacetime& spacetime) const override {
    const ChargedHole hole =
        kerr_newman_hole(spacetime, spacetime.number("spin"), spacetime.number("charge"));
    const Geometry geometry = spacetime.metric(hole.metric, regge_wheeler_gauge(spacetime));
    const Tensor potential = spacetime.potential(
        "A", hole.potential, divergence_free_gauge(spacetime, "A", "em_polar", "em_axial"));

    const auto [a, b, c] = indices<3>();
    const Tensor field = geometry.exterior(potential);
    const Tensor square = (field(a, c) * field(b, c)).as(a, b);
    const Tensor source = 2 * square - square(a, a).scalar() / 2 * geometry.metric();

    spacetime.require_zero("Einstein", geometry.ricci() - source);
    spacetime.require_zero("Maxwell", geometry.nabla(field)(a, a, b));
  }

  [[nodiscard]] std::string objection(const ParameterValues& values) const override {
    return kerr_newman_objection(value_of("spin", values), value_of("charge", values));
  }
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<KerrNewman>())
