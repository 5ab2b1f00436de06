// The Euler-Lagrange operator, in covariant form.
//
// One reverse sweep gives Pi = dL / dT for every tensor T of the Lagrangian: P for Riemann's, and
// one for each field and each of its derivatives. With h = delta g, and by parts,
//
//   delta(nabla_a T_b) = nabla_a delta T_b - delta Gamma_cab T^c,
//   delta R_abcd = h_ae R^e_bcd + nabla_c delta Gamma_adb - nabla_d delta Gamma_acb,
//   delta Gamma_cab = (nabla_a h_cb + nabla_b h_ca - nabla_c h_ab) / 2.
//
// L is a scalar, so its dependence on the metric itself follows from the rest:
//
//   dL / dg_ab = -M^ab / 2,   M^ab = the sum of Pi^..a.. T_..^b.. over every slot of every T.
#pragma once

#include <map>

#include "variation/covariant_jets.hpp"

namespace carillon::sdk {

/// In independent variables, with indices down.
struct FieldEquations {
  /// With the trace reversed, so that L = R gives Ricci's tensor. Zero if the metric is fixed.
  Tensor metric{2};
  /// Of rank 0 or 1, for each field that is varied.
  std::map<int, Tensor> fields;
  /// The divergence of each vector's equation, if that is not zero identically.
  std::map<int, Jet> constraints;
  /// dL / dR_0101, for Wald's entropy.
  Jet wald;

  /// Each component of each equation.
  [[nodiscard]] std::vector<Jet> all() const;
};

/// `varied` gives the kind of each field that is varied; field 0 is the metric.
[[nodiscard]] FieldEquations euler_lagrange(CovariantJets& jets, const Jet& lagrangian,
                                            const std::map<int, Kind>& varied);

}  // namespace carillon::sdk
