// Kerr's hole with a cosmological constant, and two test fields on it, with G = c = M = 1:
//
//   16 pi L = R - 2 Lambda - F_ab F^ab - (1/2) (grad Phi)^2,   F = dA.
//
// In Boyer-Lindquist coordinates (t, r, chi = cos(theta), phi), with S = 1 - chi^2:
//
//   ds^2 = [-D (dt - a S dphi)^2 + T S (a dt - (r^2 + a^2) dphi)^2] / (Xi^2 Sigma)
//          + Sigma (dr^2 / D + dchi^2 / (T S)),
//
//   D = (r^2 + a^2) (1 - Lambda r^2 / 3) - 2 r,   T = 1 + Lambda a^2 chi^2 / 3,
//   Sigma = r^2 + a^2 chi^2,                      Xi = 1 + Lambda a^2 / 3.
//
// M and a are the parameters of this metric, and not its conserved charges. The SDK finds both
// horizons, and makes the modes outgoing at the outer one.
#include <cmath>
#include <sstream>

#include "carillon/sdk/sdk.hpp"

namespace {

using namespace carillon;
using namespace carillon::sdk;

constexpr double nariai_at_rest = 1.0 / 9;

Description describe() {
  std::vector<Family> families = gravitational_families();
  families.push_back({"em_polar", "electromagnetic, of even parity", 1});
  families.push_back({"em_axial", "electromagnetic, of odd parity", 1});
  families.push_back({"scalar", "a massless scalar, minimally coupled", 0});
  return {
      .name = "kerr_de_sitter",
      .summary = "Kerr's black hole with a positive cosmological constant",
      .parameters = {{.name = "spin", .help = "a / M, of the metric"},
                     {.name = "lambda", .help = "Lambda M^2, below 1/9", .range = {.lowest = 0}}},
      .families = families,
      .quantities = {"cosmological_angular_velocity", "cosmological_surface_gravity"}};
}

Tensor boyer_lindquist(Spacetime& spacetime) {
  const Jet a = spacetime.number("spin");
  const Jet third = spacetime.number("lambda") / 3;
  const auto [r, chi] = spacetime.find_horizon();

  const Jet sin2 = 1 - chi * chi;
  const Jet ring = r * r + a * a;
  const Jet sigma = r * r + a * a * chi * chi;
  const Jet radial = ring * (1 - third * r * r) - 2 * r;
  const Jet polar = (1 + third * a * a * chi * chi) * sin2;
  const Jet scale = 1 / (pow(1 + third * a * a, 2) * sigma);

  using C = Coordinate;
  Tensor g(2);
  g(C::t, C::t) = scale * (polar * a * a - radial);
  g(C::r, C::r) = sigma / radial;
  g(C::chi, C::chi) = sigma / polar;
  g(C::phi, C::phi) = scale * (polar * ring * ring - radial * a * a * sin2 * sin2);
  // D - T (r^2 + a^2), written so that nothing cancels at large r.
  g.set_symmetric(C::t, C::phi, -scale * a * sin2 * (2 * r + third * ring * sigma));
  return g;
}

/// The a at which D has a double zero near r = 1.
double extremal_spin(double lambda) {
  double r = 1;
  for (int round = 0; round < 100; ++round) {
    r = (1 + lambda * r * r / 3) / std::pow(1 - lambda * r * r / 3, 2);
  }
  return std::sqrt(2 * r / (1 - lambda * r * r / 3) - r * r);
}

class KerrDeSitter final : public FieldTheory {
 public:
  KerrDeSitter() : FieldTheory(describe()) {}

  void define(Spacetime& spacetime) const override {
    Action action(spacetime);
    const Geometry& geometry = action.geometry();
    const auto [a, b] = indices<2>();
    const Tensor field = geometry.exterior(
        action.vector({.name = "A", .polar_family = "em_polar", .axial_family = "em_axial"}));
    const Tensor gradient = geometry.nabla(action.scalar({.name = "Phi", .family = "scalar"}));
    action.perturb_metric(geometry.ricci_scalar() - 2 * spacetime.number("lambda") -
                              (field(a, b) * field(a, b)).scalar() -
                              (gradient(a) * gradient(a)).scalar() / 2,
                          boyer_lindquist(spacetime));
  }

  [[nodiscard]] std::string objection(const ParameterValues& values) const override {
    const double lambda = value_of("lambda", values);
    if (lambda >= nariai_at_rest) {
      return "lambda must be below 1/9, the Nariai limit, where the horizons of a hole at rest "
             "meet. "
             "Rotating holes exist a little beyond it, but modes get their labels at rest";
    }
    if (const double bound = extremal_spin(lambda); std::abs(value_of("spin", values)) >= bound) {
      std::ostringstream text;
      text << "at this lambda |spin| must be below " << bound
           << ": there the hole is extremal, and beyond it there is no horizon";
      return text.str();
    }
    return FieldTheory::objection(values);
  }
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<KerrDeSitter>())
