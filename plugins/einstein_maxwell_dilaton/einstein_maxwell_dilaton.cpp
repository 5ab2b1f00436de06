// Gravity with a Maxwell field and a dilaton, with G = c = M = 1:
//
//   16 pi L = R - 2 (grad phi)^2 - exp(-2 alpha phi) F_ab F^ab,   F = dA.
//
// alpha = 0 is Einstein and Maxwell's theory, alpha = 1 that of strings at low energy, and
// alpha = sqrt(3) Kaluza and Klein's. The hole has the electric charge Q, and phi vanishes at
// infinity. With rotation it has a closed form only for the first and last, so it is solved for.
#include <cmath>
#include <sstream>

#include "carillon/sdk/sdk.hpp"

namespace {

using namespace carillon;
using namespace carillon::sdk;

Description describe() {
  std::vector<Family> families = gravitational_families();
  families.push_back({"em_polar", "electromagnetic, of even parity", 1});
  families.push_back({"em_axial", "electromagnetic, of odd parity", 1});
  families.push_back({"scalar", "led by the dilaton", 0});
  return {.name = "einstein_maxwell_dilaton",
          .summary = "Charged black holes with a dilaton",
          .parameters = {spin_parameter(),
                         {.name = "charge", .help = "Q / M", .leading_power = 2},
                         {.name = "dilaton",
                          .help = "alpha, in exp(-2 alpha phi)",
                          .default_value = 1,
                          .origin = 1}},
          .families = families,
          .quantities = {"phi_charge"}};
}

/// Kaluza and Klein's hole is Kerr's, of mass m, boosted with speed v along a fifth dimension:
/// M = m (1 - v^2 / 2) / (1 - v^2), Q = m v / (1 - v^2), and J is at most m^2 / sqrt(1 - v^2).
double kaluza_klein_spin(double charge) {
  const double v = 2 * charge / (1 + std::sqrt(1 + 2 * charge * charge));
  return std::pow(1 - v * v, 1.5) / std::pow(1 - v * v / 2, 2);
}

std::string beyond(const char* what, double bound, const char* there) {
  std::ostringstream text;
  text << what << " must be below " << bound << " here: there " << there
       << ", and beyond it there is no horizon";
  return text.str();
}

class EinsteinMaxwellDilaton final : public FieldTheory {
 public:
  EinsteinMaxwellDilaton() : FieldTheory(describe()) {}

  void define(Spacetime& spacetime) const override {
    Action action(spacetime);
    const Geometry& geometry = action.geometry();
    const auto [a, b] = indices<2>();
    const Tensor field = geometry.exterior(action.vector({.name = "A",
                                                          .polar_family = "em_polar",
                                                          .axial_family = "em_axial",
                                                          .charge = spacetime.number("charge")}));
    const Jet phi = action.scalar({.name = "phi", .family = "scalar"});
    const Tensor gradient = geometry.nabla(phi);
    action.solve_for_hole(geometry.ricci_scalar() - 2 * (gradient(a) * gradient(a)).scalar() -
                          exp(-2 * spacetime.number("dilaton") * phi) *
                              (field(a, b) * field(a, b)).scalar());
  }

  /// The bounds that are known in closed form. Elsewhere the solver meets the end of the branch.
  [[nodiscard]] std::string objection(const ParameterValues& values) const override {
    constexpr double rounding = 1e-15;
    constexpr double as_typed = 1e-6;
    const double spin = std::abs(value_of("spin", values));
    const double charge = std::abs(value_of("charge", values));
    const double alpha = value_of("dilaton", values);
    if (const double bound = std::hypot(1, alpha); charge >= bound - rounding) {
      return beyond("|charge|", bound, "a hole at rest is extremal");
    }
    if (alpha == 0 || std::abs(alpha * alpha - 3) < as_typed) {
      const double bound = alpha == 0 ? std::sqrt(1 - charge * charge) : kaluza_klein_spin(charge);
      if (spin >= bound - rounding) {
        return beyond("|spin|", bound, "the hole is extremal");
      }
    }
    return FieldTheory::objection(values);
  }
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<EinsteinMaxwellDilaton>())
