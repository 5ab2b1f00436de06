// The effective theory of vacuum gravity, up to eight derivatives, with G = c = M = 1:
//
//   16 pi L = R + cubic_even I + cubic_odd J + quartic_1 C^2 + quartic_2 Ct^2 + quartic_3 C Ct,
//
//   I = R_ab^cd R_cd^ef R_ef^ab,   J = R_ab^cd R_cd^ef *R_ef^ab,
//   C = R_abcd R^abcd,             Ct = R_abcd *R^abcd,           *R_abcd = epsilon_abef R^ef_cd
//   / 2.
//
// J and C Ct break parity. The field equations are of fourth order, and hold only to first order in
// the couplings, so the host expands in those.
#include "carillon/sdk/sdk.hpp"

namespace {

using namespace carillon;
using namespace carillon::sdk;

Parameter coupling(const char* name, const char* help) {
  return {.name = name, .help = help, .leading_power = 1};
}

class HigherCurvature final : public FieldTheory, public EffectiveCouplings {
 public:
  HigherCurvature()
      : FieldTheory(
            {.name = "higher_curvature",
             .summary = "General relativity with terms cubic and quartic in the curvature",
             .parameters = {spin_parameter(),
                            coupling("cubic_even", "the factor of Riemann^3, over M^4"),
                            coupling("cubic_odd", "the same with one dual; it breaks parity"),
                            coupling("quartic_1", "the factor of Kretschmann^2, over M^6"),
                            coupling("quartic_2", "the factor of Pontryagin^2, over M^6"),
                            coupling("quartic_3",
                                     "that of their product, over M^6; it breaks parity")},
             .families = gravitational_families()}) {}

  void define(Spacetime& spacetime) const override {
    Action action(spacetime);
    const Geometry& geometry = action.geometry();
    const auto [a, b, c, d, e, f] = indices<6>();
    const Tensor& riemann = geometry.riemann();

    Jet lagrangian = geometry.ricci_scalar();
    if (spacetime.is_on("cubic_even") || spacetime.is_on("cubic_odd")) {
      const Tensor square = (riemann(a, b, e, f) * riemann(e, f, c, d)).as(a, b, c, d);
      const Tensor dual = geometry.dual(riemann);  // On the last two indices.
      lagrangian +=
          spacetime.number("cubic_even") * (square(a, b, c, d) * riemann(a, b, c, d)).scalar() +
          spacetime.number("cubic_odd") * (square(a, b, c, d) * dual(a, b, c, d)).scalar();
    }
    const Jet kretschmann = (riemann(a, b, c, d) * riemann(a, b, c, d)).scalar();
    const Jet pontryagin = action.pontryagin();
    action.solve_for_hole(lagrangian + spacetime.number("quartic_1") * kretschmann * kretschmann +
                          spacetime.number("quartic_2") * pontryagin * pontryagin +
                          spacetime.number("quartic_3") * kretschmann * pontryagin);
  }

  [[nodiscard]] bool is_effective(std::size_t parameter) const override { return parameter > 0; }

  [[nodiscard]] const void* capability(std::string_view wanted, int number) const override {
    return offer<EffectiveCouplings>(this, wanted, number);
  }

  /// The host's own note, that a row is of first order, says all that is needed.
  [[nodiscard]] std::string caution(const ParameterValues& /*values*/) const override { return {}; }
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<HigherCurvature>())
