// Perturbation theory for A(omega, t) v = 0, at one resolution.
//
// Write A = A_0 + t A_1 + ..., and let v_0 be the modes that share one frequency at t = 0, side by
// side. If that frequency first moves at order p, then for k = 1 to p
//
//   A_0 v_k + (A_0' v_0) S_k = -(A_1 v_(k - 1) + ... + A_k v_0),
//
// where ' is d / d omega. Each is a linear problem for v_k and the small square matrix S_k, and one
// factorisation of A_0 serves them all. S_k vanishes below order p, and the eigenvalues of S_p are
// the shifts. A_k comes from the values of A on a Stencil, which needs no solve.
#pragma once

#include "continuation/mode_problem.hpp"
#include "shift/hole_series.hpp"

namespace carillon {

struct Perturbation {
  /// S_p, for the variable x of the Variation.
  Matrix shifts;
  /// The largest element of a lower S_k, beyond what the resolution leaves open.
  double lower_order = 0;
  /// v_0, at this resolution.
  std::vector<Eigenpair> modes;
  /// The solve for the first mode, with S_p's first element in the place of omega.
  NewtonResult summary;
  /// The share of the right side that no v_k takes up, at the worst order.
  double misfit = 0;
  /// Stencil::coarseness of A, and what rounding leaves in a shift.
  double coarseness = 0;
  double rounding = 0;
};

struct PerturbationSetting {
  Resolution resolution;
  Contour contour;
  /// Of the stencil.
  double step = 0;
  /// What the unperturbed frequency is settled to.
  double precision = 0;
};

/// `modes` may have any resolution. The first is the one that the problem names.
[[nodiscard]] Perturbation perturb(const ModeProblem& problem, const HoleSeries& holes,
                                   const std::vector<Eigenpair>& modes,
                                   const PerturbationSetting& setting);

}  // namespace carillon
