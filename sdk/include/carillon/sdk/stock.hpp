// Parts that most theories share.
#pragma once

#include <string>
#include <vector>

#include "carillon/interface/description.hpp"
#include "carillon/sdk/spacetime.hpp"

namespace carillon::sdk {

/// `spin` = J / M^2, in (-1, 1).
Parameter spin_parameter();

/// `polar` and `axial`, the two families of regge_wheeler_gauge.
std::vector<Family> gravitational_families();

/// The perturbation of the metric in Regge-Wheeler gauge, with the fields h1 to h6 of Chung, Wagle
/// and Yunes (arXiv:2312.08435). With s = 1 - chi^2:
///
///   h_tt = -h1,  h_tr = -h2,  h_rr = -h3,  h_chi,chi = -h4 / s,  h_phi,phi = -s h4,
///   h_t,chi = -d_phi h5 / s,  h_t,phi = s d_chi h5,  and likewise h_r,chi and h_r,phi from h6.
Tensor regge_wheeler_gauge(Spacetime& spacetime);

/// The perturbation of a scalar or pseudoscalar, as one field that carries `family`.
Jet scalar_wave(Spacetime& spacetime, const std::string& name, const std::string& family,
                Parity parity, const Jet& mass = 0);

/// The perturbation of a U(1) potential, in the gauge where its angular part has no divergence.
/// Its fields are NAME1 and NAME2 (the t and r components) and NAME3 (axial).
Tensor divergence_free_gauge(Spacetime& spacetime, const std::string& name,
                             const std::string& polar_family, const std::string& axial_family);

/// The perturbation of a vector with no gauge symmetry, such as Proca's: the fields of
/// divergence_free_gauge, and NAME4, whose gradient on the sphere is the rest of the angular part.
Tensor massive_vector_wave(Spacetime& spacetime, const std::string& name,
                           const std::string& polar_family, const std::string& axial_family);

/// Any asymptotically flat, stationary, axisymmetric and circular hole with M = 1 and J = spin,
/// for the host to solve for. It places the horizon. With Sigma = r^2 + a^2 chi^2,
/// Delta = (r - 1)^2 - b^2 and P = (r^2 + a^2)^2 - a^2 Delta (1 - chi^2):
///
///   ds^2 = -e^(2 F0) (Sigma Delta / P) dt^2 + e^(2 F1) Sigma (dr^2 / Delta + dchi^2 / (1 - chi^2))
///          + e^(2 F2) (P / Sigma) (1 - chi^2) (dphi - (a (r^2 + a^2 - Delta) / P + W) dt)^2.
///
/// The unknowns are b and four functions. F0, F1 and F2 fall as r^-2 and W as r^-4, which fixes the
/// mass and the angular momentum, and supposes that gravity is Einstein's far from the hole.
Tensor circular_metric(Spacetime& spacetime, const Jet& spin, Symmetry symmetry = Symmetry::even);

/// Kerr's metric in Boyer-Lindquist coordinates: circular_metric with no unknowns.
Tensor kerr_metric(Spacetime& spacetime, const Jet& spin);

}  // namespace carillon::sdk
