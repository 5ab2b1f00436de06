// A charged, massive scalar and Proca's field on Kerr-Newman's hole, with G = c = M = 1:
//
//   L = -|D Phi|^2 - mu^2 |Phi|^2 - (1/4) F_ab F^ab - (1/2) mu^2 B_a B^a,
//
// where D = nabla - i q A and F = dB. Both are test fields: they feel the hole and do not move it.
// A is the hole's potential, so q Q > 0 repels. B is neutral, and its equation is solved as it
// stands, with no separation of variables.
#include "carillon/sdk/kerr_newman.hpp"
#include "carillon/sdk/sdk.hpp"

namespace {

using namespace carillon;
using namespace carillon::sdk;

Description describe() {
  return {.name = "massive_fields",
          .summary = "A charged, massive scalar and Proca's field on Kerr-Newman's hole",
          .parameters =
              {spin_parameter(),
               {.name = "charge",
                .help = "Q / M, with spin^2 + charge^2 < 1",
                .range = {.lowest = -1, .highest = 1, .open = true}},
               {.name = "field_mass", .help = "mu M", .range = {.lowest = 0}, .leading_power = 2},
               {.name = "field_charge",
                .help = "q M, of the scalar; it is repelled if q Q > 0",
                .leading_power = 1}},
          .families = {{"scalar", "the scalar", 0, true},
                       {"proca_polar", "the vector, of even parity: two polarisations", 0},
                       {"proca_axial", "the vector, of odd parity", 1}}};
}

class MassiveFields final : public FieldTheory {
 public:
  MassiveFields() : FieldTheory(describe()) {}

  void define(Spacetime& spacetime) const override {
    const ChargedHole hole =
        kerr_newman_hole(spacetime, spacetime.number("spin"), spacetime.number("charge"));
    const Jet mu = spacetime.number("field_mass");

    Action action(spacetime);
    const Geometry& geometry = action.geometry();
    const auto [x, y] = action.complex_scalar({.name = "Phi", .family = "scalar"});
    const Tensor proca = action.vector({.name = "B",
                                        .polar_family = "proca_polar",
                                        .axial_family = "proca_axial",
                                        .massive = true});

    // D Phi, for Phi = x + i y.
    const Tensor coupling = spacetime.number("field_charge") * action.given(hole.potential);
    const Tensor real = geometry.nabla(x) + coupling * y;
    const Tensor imaginary = geometry.nabla(y) - coupling * x;
    const Tensor strength = geometry.exterior(proca);
    const auto [a, b] = indices<2>();
    action.fix_metric(-(real(a) * real(a) + imaginary(a) * imaginary(a)).scalar() -
                          mu * mu * (x * x + y * y) -
                          (strength(a, b) * strength(a, b)).scalar() / 4 -
                          mu * mu * (proca(a) * proca(a)).scalar() / 2,
                      hole.metric);
  }

  [[nodiscard]] std::string objection(const ParameterValues& values) const override {
    return kerr_newman_objection(value_of("spin", values), value_of("charge", values));
  }
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<MassiveFields>())
