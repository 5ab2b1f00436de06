#include "theory/weyl_scalar.hpp"

#include <algorithm>

namespace carillon::sdk {
namespace {

Direction combine(const Jet& a, const Direction& u, const Jet& b, const Direction& v) {
  return {a * u[0] + b * v[0], a * u[1] + b * v[1], a * u[2] + b * v[2], a * u[3] + b * v[3]};
}

/// J / M, by the convention that a theory calls it `spin`; zero for a theory that has none.
Jet spin_of(Recording& recording) {
  const std::vector<Parameter>& parameters = recording.description->parameters;
  const bool declared = std::ranges::find(parameters, "spin", &Parameter::name) != parameters.end();
  return declared ? Spacetime(recording).number("spin") : Jet();
}

}  // namespace

// u is along (r^2 + a^2) d_t + a d_phi, and e_phi is orthogonal to it. Then
//   n = (u - e_r) / (2 sqrt(g_rr)),
//   mbar = (e_theta - i e_phi) sqrt((r^2 + a^2 chi^2) / 2) / (r - i a chi).
Jet psi_4(Recording& recording) {
  using enum Coordinate;
  const Tensor& g = recording.hole();
  const Position at = recording.position();
  const Jet a = spin_of(recording);
  const Jet i = recording.tape.input({imaginary_source});

  const Direction flow{at.r * at.r + a * a, 0, 0, a};
  const Jet flow_squared = g.along({flow, flow});
  const Direction axial{0, 0, 0, 1};
  const Direction across = combine(1, axial, -g.along({axial, flow}) / flow_squared, flow);

  const Direction n =
      combine(1 / (2 * sqrt(-flow_squared * g(r, r))), flow, -1 / (2 * g(r, r)), {0, 1, 0, 0});
  const Jet phase = sqrt((at.r * at.r + pow(a * at.chi, 2)) / 2) / (at.r - i * a * at.chi);
  const Direction m_bar = combine(-phase / sqrt(g(chi, chi)), {0, 0, 1, 0},
                                  -i * phase / sqrt(g.along({across, across})), across);
  return recording.geometry.value().weyl().along({n, m_bar, n, m_bar});
}

}  // namespace carillon::sdk
