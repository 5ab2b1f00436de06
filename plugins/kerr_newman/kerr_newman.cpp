// The charged, rotating black hole of Einstein-Maxwell theory, with G = c = M = 1:
//
//   16 pi L = R - F_ab F^ab,   F = dA,
//   R_ab = 2 F_ac F_b^c - (1/2) g_ab F_cd F^cd,   nabla^a F_ab = 0.
//
// In Boyer-Lindquist coordinates (t, r, chi = cos(theta), phi), with s = 1 - chi^2:
//
//   ds^2 = -(Delta / Sigma) (dt - a s dphi)^2 + (s / Sigma) ((r^2 + a^2) dphi - a dt)^2
//          + Sigma dr^2 / Delta + Sigma dchi^2 / s,
//   A = -(Q r / Sigma) (dt - a s dphi),
//
//   Sigma = r^2 + a^2 chi^2,   Delta = (r - r_+) (r - r_-),   r_+- = 1 +- sqrt(1 - a^2 - Q^2).
//
// With charge, every mode moves both the metric and the field. It is named after the one that
// carries it at zero charge.
#include <cmath>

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

struct Hole {
  Tensor metric{2};
  Tensor potential{1};
};

Hole boyer_lindquist(Spacetime& spacetime) {
  const Jet a = spacetime.number("spin");
  const Jet q = spacetime.number("charge");
  const Jet outer = 1 + sqrt(1 - a * a - q * q);
  const Jet inner = 1 - sqrt(1 - a * a - q * q);
  const auto [r, chi] = spacetime.place_horizon(outer);

  const Jet sin2 = 1 - chi * chi;
  const Jet sigma = r * r + a * a * chi * chi;
  const Jet delta = (r - outer) * (r - inner);
  const Jet pull = (2 * r - q * q) / sigma;

  using C = Coordinate;
  Hole hole;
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

class KerrNewman final : public FieldTheory {
 public:
  KerrNewman() : FieldTheory(describe()) {}

  void define(Spacetime& spacetime) const override {
    const Hole hole = boyer_lindquist(spacetime);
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
    // The margin refuses pairs such as 0.6 and 0.8, however their squares are rounded.
    if (std::hypot(value_of("spin", values), value_of("charge", values)) >= 1 - 1e-15) {
      return "spin^2 + charge^2 must be below 1: at 1 the hole is extremal, and beyond it there "
             "is no horizon";
    }
    return {};
  }
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<KerrNewman>())
