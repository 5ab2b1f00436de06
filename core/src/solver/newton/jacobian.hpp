// The Jacobian of a Newton step: a grid operator, bordered by a few dense columns for the unknowns
// that are not spectral coefficients.
#pragma once

#include <optional>

#include "algebra/linear_map.hpp"
#include "discrete/grid_operator.hpp"

namespace carillon {

/// A series that keeps its value at one point: its first coefficient is no unknown, but makes up
/// for the others.
struct Pin {
  Series series;
  /// The radial polynomials at that point.
  Vector basis;
};

class Jacobian final : public LinearMap {
 public:
  /// `op` must outlive this.
  Jacobian(const GridOperator& op, Matrix border, std::optional<Pin> pin = {})
      : op_(&op), border_(std::move(border)), pin_(std::move(pin)) {}
  /// With no border.
  Jacobian(const GridOperator& op, Pin pin) : Jacobian(op, Matrix(op.rows(), 0), std::move(pin)) {}

  [[nodiscard]] const GridOperator& op() const { return *op_; }
  [[nodiscard]] int columns() const override {
    return op_->columns() + static_cast<int>(border_.cols());
  }

  /// The change of the spectral coefficients that a step stands for.
  [[nodiscard]] Vector coefficients(const Vector& step) const;

  [[nodiscard]] Vector apply(const Vector& step) const override;
  [[nodiscard]] Vector apply_adjoint(const Vector& values) const override;

  /// With one more row, which holds the idle unknown, so that the rank can be full.
  [[nodiscard]] Matrix dense() const override;

  [[nodiscard]] Matrix gram() const override;

  /// A block for each multipole. A pin would couple them all.
  [[nodiscard]] Band band(int reach) const override;
  [[nodiscard]] Matrix gram_within(const Band& band) const override;

 private:
  const GridOperator* op_;
  Matrix border_;
  std::optional<Pin> pin_;
};

}  // namespace carillon
