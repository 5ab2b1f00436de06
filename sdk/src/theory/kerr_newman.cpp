#include "carillon/sdk/kerr_newman.hpp"

#include <cmath>

namespace carillon::sdk {

ChargedHole kerr_newman_hole(Spacetime& spacetime, const Jet& spin, const Jet& charge) {
  const Jet& a = spin;
  const Jet& q = charge;
  const Jet outer = 1 + sqrt(1 - a * a - q * q);
  const Jet inner = 1 - sqrt(1 - a * a - q * q);
  const auto [r, chi] = spacetime.place_horizon(outer);

  const Jet sin2 = 1 - chi * chi;
  const Jet sigma = r * r + a * a * chi * chi;
  const Jet delta = (r - outer) * (r - inner);
  const Jet pull = (2 * r - q * q) / sigma;

  using C = Coordinate;
  ChargedHole hole;
  Tensor& g = hole.metric;
  g(C::t, C::t) = pull - 1;
  g(C::r, C::r) = sigma / delta;
  g(C::chi, C::chi) = sigma / sin2;
  g(C::phi, C::phi) = (r * r + a * a + a * a * sin2 * pull) * sin2;
  g.set_symmetric(C::t, C::phi, -a * sin2 * pull);
  hole.potential(C::t) = -q * r / sigma;
  hole.potential(C::phi) = q * r / sigma * a * sin2;
  return hole;
}

std::string kerr_newman_objection(double spin, double charge) {
  // The margin refuses pairs such as 0.6 and 0.8, however their squares are rounded.
  if (std::hypot(spin, charge) >= 1 - 1e-15) {
    return "spin^2 + charge^2 must be below 1: at 1 the hole is extremal, and beyond it there is "
           "no horizon";
  }
  return {};
}

}  // namespace carillon::sdk
