// Kerr's black hole in general relativity, with G = c = M = 1.
//
// Boyer-Lindquist coordinates (t, r, chi = cos(theta), phi):
//
//   ds^2 = -(1 - 2 r / Sigma) dt^2 - (4 a r / Sigma) (1 - chi^2) dt dphi
//          + Sigma dr^2 / Delta + Sigma dchi^2 / (1 - chi^2)
//          + (r^2 + a^2 + 2 a^2 r (1 - chi^2) / Sigma) (1 - chi^2) dphi^2,
//
//   Sigma = r^2 + a^2 chi^2,   Delta = (r - r_+) (r - r_-),   r_+- = 1 +- sqrt(1 - a^2).
//
// The field equations are R_ab = 0. The SDK linearises them, and builds the ingoing and outgoing
// factors from the surface gravity, angular velocity and mass that it measures on this metric.
#include "carillon/sdk/sdk.hpp"

namespace {

using namespace carillon::sdk;

class Kerr final : public FieldTheory {
 public:
  Kerr()
      : FieldTheory({.name = "gr_kerr",
                     .summary = "Kerr's black hole in general relativity",
                     .parameters = {spin_parameter()},
                     .families = gravitational_families()}) {}

  void define(Spacetime& spacetime) const override {
    const Tensor hole = boyer_lindquist(spacetime);
    const Geometry geometry = spacetime.metric(hole, regge_wheeler_gauge(spacetime));
    spacetime.require_zero("R", geometry.ricci());
  }

 private:
  static Tensor boyer_lindquist(Spacetime& spacetime) {
    const Jet a = spacetime.number("spin");
    const Jet outer = 1 + sqrt(1 - a * a);
    const Jet inner = 1 - sqrt(1 - a * a);
    const auto [r, chi] = spacetime.place_horizon(outer);

    const Jet sin2 = 1 - chi * chi;
    const Jet sigma = r * r + a * a * chi * chi;
    const Jet delta = (r - outer) * (r - inner);

    using C = Coordinate;
    Tensor g(2);
    g(C::t, C::t) = 2 * r / sigma - 1;
    g(C::r, C::r) = sigma / delta;
    g(C::chi, C::chi) = sigma / sin2;
    g(C::phi, C::phi) = (r * r + a * a + 2 * a * a * r * sin2 / sigma) * sin2;
    g.set_symmetric(C::t, C::phi, -2 * a * r * sin2 / sigma);
    return g;
  }
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<Kerr>())
