// The Jacobian of a Newton step: a grid operator, bordered by a few dense columns for the unknowns
// that are not spectral coefficients.
#pragma once

#include "discrete/grid_operator.hpp"

namespace carillon {

class Jacobian {
 public:
  static constexpr int none_pinned = -1;

  /// The pinned coefficient does not move: its column counts as zero. `op` must outlive this.
  Jacobian(const GridOperator& op, Matrix border, int pinned = none_pinned)
      : op_(&op), border_(std::move(border)), pinned_(pinned) {}

  [[nodiscard]] const GridOperator& op() const { return *op_; }
  [[nodiscard]] const Matrix& border() const { return border_; }
  [[nodiscard]] int pinned() const { return pinned_; }
  [[nodiscard]] int columns() const { return op_->columns() + static_cast<int>(border_.cols()); }

  [[nodiscard]] Vector apply(const Vector& step) const;
  [[nodiscard]] Vector apply_adjoint(const Vector& values) const;

  /// With one more row, which holds the pinned coefficient, so that the rank can be full.
  [[nodiscard]] Matrix dense() const;

  /// The upper triangle of dense()^H dense().
  [[nodiscard]] Matrix gram() const;

 private:
  const GridOperator* op_;
  Matrix border_;
  int pinned_;
};

}  // namespace carillon
