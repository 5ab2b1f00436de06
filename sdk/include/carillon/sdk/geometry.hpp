// The curvature and the covariant derivative of a metric.
//
// Signs are those of Misner, Thorne and Wheeler: signature (-+++), R^a_bcd = d_c Gamma^a_bd - ...,
// R_ab = R^c_acb, and epsilon_{t r theta phi} = +sqrt(-g).
#pragma once

#include <optional>

#include "carillon/sdk/tensor.hpp"

namespace carillon::sdk {

class Geometry {
 public:
  explicit Geometry(const Tensor& metric, const Jet& radius);

  [[nodiscard]] const Tensor& metric() const { return metric_; }
  [[nodiscard]] const Tensor& riemann() const;
  [[nodiscard]] Tensor ricci() const;
  [[nodiscard]] Jet ricci_scalar() const;
  [[nodiscard]] Tensor einstein() const;
  [[nodiscard]] Tensor weyl() const;
  [[nodiscard]] Tensor levi_civita() const;

  /// (1/2) epsilon_cd^ef T_...ef: the dual on the last two slots.
  [[nodiscard]] Tensor dual(const Tensor& tensor) const;

  /// g_ac S_bd - g_ad S_bc - g_bc S_ad + g_bd S_ac, which has the symmetries of Riemann's tensor.
  [[nodiscard]] Tensor wedge_metric(const Tensor& symmetric) const;

  /// The covariant derivative, whose index comes first: nabla(T)(a, b, c) is nabla_a T_bc.
  [[nodiscard]] Tensor nabla(const Tensor& tensor) const;
  [[nodiscard]] Tensor nabla(const Jet& scalar) const;

  /// nabla_a nabla^a.
  [[nodiscard]] Jet box(const Jet& scalar) const;

  /// (dA)_ab = d_a A_b - d_b A_a.
  [[nodiscard]] Tensor exterior(const Tensor& one_form) const;

 private:
  friend class Action;

  Tensor metric_;
  Jet radius_;
  Jet determinant_;
  Tensor lower_christoffel_;
  /// Gamma^a_bc, the one array here that has an index up.
  Tensor christoffel_;
  mutable std::optional<Tensor> riemann_;
};

}  // namespace carillon::sdk
