// The Jacobian of a Newton step: a grid operator, bordered by a few dense columns for the unknowns
// that are not spectral coefficients.
#pragma once

#include <optional>

#include "discrete/grid_operator.hpp"

namespace carillon {

class Jacobian {
 public:
  /// A pinned series keeps its value at the horizon, where every T_n is 1: its T_0 coefficient is
  /// no unknown, but makes up for the others. `op` must outlive this.
  Jacobian(const GridOperator& op, Matrix border, std::optional<Series> pinned = {})
      : op_(&op), border_(std::move(border)), pinned_(pinned) {}
  /// With no border.
  Jacobian(const GridOperator& op, Series pinned) : Jacobian(op, Matrix(op.rows(), 0), pinned) {}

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
  std::optional<Series> pinned_;
};

}  // namespace carillon
