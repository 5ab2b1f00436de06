// The charged, rotating hole of Einstein-Maxwell theory, in Boyer-Lindquist coordinates. With
// s = 1 - chi^2, Sigma = r^2 + a^2 chi^2 and Delta = r^2 - 2 r + a^2 + Q^2:
//
//   ds^2 = -(Delta / Sigma) (dt - a s dphi)^2 + (s / Sigma) ((r^2 + a^2) dphi - a dt)^2
//          + Sigma dr^2 / Delta + Sigma dchi^2 / s,
//   A = -(Q r / Sigma) (dt - a s dphi).
#pragma once

#include <string>

#include "carillon/sdk/spacetime.hpp"

namespace carillon::sdk {

struct ChargedHole {
  Tensor metric{2};
  Tensor potential{1};
};

/// It places the horizon.
ChargedHole kerr_newman_hole(Spacetime& spacetime, const Jet& spin, const Jet& charge);

/// For Theory::objection: empty if there is such a hole.
std::string kerr_newman_objection(double spin, double charge);

}  // namespace carillon::sdk
