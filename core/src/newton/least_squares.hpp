// The Moore-Penrose step: the x that minimises |J x + f|.
//
// A triangular factor R, with R^H R close to J^H J, preconditions conjugate gradients on the true
// J. The factor only sets the speed, so one serves for several Newton steps, and it may come from
// the normal equations unless J is so ill-conditioned that those lose its weakest directions.
#pragma once

#include <optional>

#include "carillon/solve/requests.hpp"
#include "newton/jacobian.hpp"

namespace carillon {

class LeastSquares {
 public:
  explicit LeastSquares(LinearSolver method) : method_(method) { }

  /// The iterative method stops when the gradient has fallen by `accuracy`.
  [[nodiscard]] Vector step(const Jacobian& jacobian, const Vector& residual, double accuracy);

  /// How far the last unknown moves for a residual of unit norm, at worst. Valid after a step.
  [[nodiscard]] double last_unknown_sensitivity() const;

  [[nodiscard]] std::optional<int> rank_deficit() const { return rank_deficit_; }

 private:
  void factorise(const Jacobian& jacobian);
  [[nodiscard]] bool factorise_gram(const Jacobian& jacobian);
  [[nodiscard]] Vector precondition(Vector x) const;
  [[nodiscard]] Vector precondition_adjoint(Vector x) const;
  [[nodiscard]] bool iterate(const Jacobian& jacobian, const Vector& residual, double accuracy,
                             Vector& step) const;

  LinearSolver method_;
  /// The factor is that of J with its columns multiplied by `column_scales_`.
  Eigen::VectorXd column_scales_;
  Matrix triangle_;
  bool gram_is_too_coarse_ = false;
  std::optional<int> rank_deficit_;
};

}  // namespace carillon
