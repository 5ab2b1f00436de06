// An oracle for a charged, massive scalar on Kerr-Newman's hole, from its separated equations and
// Leaver's continued fraction, as in Dolan, arXiv:0705.2880. It shares nothing with the solver.
#pragma once

#include <complex>

namespace carillon::test {

struct MassiveScalar {
  double spin = 0;
  double charge = 0;
  double field_mass = 0;
  double field_charge = 0;
  int l = 0;
  int m = 0;
  /// Whether the field decays at infinity. Otherwise it is outgoing.
  bool bound = false;

  /// The root nearest to `start`, to about 1e-17. It says nothing of the root's n.
  [[nodiscard]] std::complex<double> root_near(std::complex<double> start) const;
};

}  // namespace carillon::test
