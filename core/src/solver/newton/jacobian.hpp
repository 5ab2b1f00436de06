// The Jacobian of a Newton step: a grid operator, bordered by a few dense columns for the unknowns
// that are not spectral coefficients.
#pragma once

#include <optional>

#include "discrete/grid_operator.hpp"

namespace carillon {

/// A series that keeps its value at one point: its T_0 coefficient is no unknown, but makes up for
/// the others.
struct Pin {
  Series series;
  /// T_n at that point.
  Vector basis;
};

class Jacobian {
 public:
  /// `op` must outlive this.
  Jacobian(const GridOperator& op, Matrix border, std::optional<Pin> pin = {})
      : op_(&op), border_(std::move(border)), pin_(std::move(pin)) {}
  /// With no border.
  Jacobian(const GridOperator& op, Pin pin) : Jacobian(op, Matrix(op.rows(), 0), std::move(pin)) {}

  [[nodiscard]] const GridOperator& op() const { return *op_; }
  [[nodiscard]] int columns() const { return op_->columns() + static_cast<int>(border_.cols()); }

  /// The change of the spectral coefficients that a step stands for.
  [[nodiscard]] Vector coefficients(const Vector& step) const;

  [[nodiscard]] Vector apply(const Vector& step) const;
  [[nodiscard]] Vector apply_adjoint(const Vector& values) const;

  /// With one more row, which holds the idle unknown, so that the rank can be full.
  [[nodiscard]] Matrix dense() const;

  /// The upper triangle of dense()^H dense().
  [[nodiscard]] Matrix gram() const;

 private:
  const GridOperator* op_;
  Matrix border_;
  std::optional<Pin> pin_;
};

}  // namespace carillon
