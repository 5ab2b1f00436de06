#include "algebra/least_squares.hpp"

#include <cmath>
#include <utility>

#include "algebra/dense.hpp"
#include "algebra/stopping.hpp"

namespace carillon {
namespace {

/// With a fresh factor. One that needs more than a few has lost some directions to rounding.
constexpr int most_iterations = 300;
/// With an old factor, this many iterations cost about as much as a new one.
constexpr int most_stale_iterations = 40;

/// The gradient is rounding below these shares of the first residual and of the remainder.
constexpr double rounding_of_residual = 1e-13;
constexpr double rounding_of_remainder = 1e-9;

/// Rounding in the Gram matrix hides singular values below about this, for columns of unit norm.
constexpr double weakest_for_gram = 5e-8;
/// Added to its diagonal, this keeps it positive through that rounding.
constexpr double gram_shift = 4 * weakest_for_gram * weakest_for_gram;

/// Past this, QR would take too long even as a last resort.
constexpr int largest_for_qr = 1500;

Eigen::VectorXd inverse_of_positive(const Eigen::VectorXd& sizes) {
  return (sizes.array() > 0).select(sizes.cwiseInverse(), 1.0);
}

/// Returns the factors.
Eigen::VectorXd normalise_columns(Matrix& matrix) {
  Eigen::VectorXd scales = inverse_of_positive(matrix.colwise().norm());
  for (Eigen::Index k = 0; k < matrix.cols(); ++k) {
    matrix.col(k) *= scales[k];
  }
  return scales;
}

/// By inverse iteration, from above.
double smallest_singular_value(const Matrix& triangle) {
  Vector x(triangle.cols());
  for (Eigen::Index k = 0; k < x.size(); ++k) {
    x[k] = std::polar(1.0, static_cast<double>(k * k));
  }
  solve_upper(triangle, x);
  x.normalize();
  solve_upper_adjoint(triangle, x);
  return 1 / x.norm();
}

}  // namespace

bool LeastSquares::factorise_gram(const LinearMap& jacobian) {
  triangle_ = Matrix();
  triangle_ = jacobian.gram();
  column_scales_ = inverse_of_positive(triangle_.diagonal().real().cwiseSqrt());
  for (Eigen::Index k = 0; k < triangle_.cols(); ++k) {
    triangle_.col(k).head(k + 1).array() *= column_scales_.head(k + 1).array() * column_scales_[k];
  }
  if (triangle_.cols() > largest_for_eager_qr) {
    triangle_.diagonal().array() += gram_shift;
    return cholesky_in_place(triangle_);
  }
  return cholesky_in_place(triangle_) && smallest_singular_value(triangle_) > weakest_for_gram;
}

void LeastSquares::factorise(const LinearMap& jacobian) {
  by_gram_ = by_gram_ && factorise_gram(jacobian);
  if (by_gram_) {
    return;
  }
  triangle_ = Matrix();
  Matrix matrix = jacobian.dense();
  column_scales_ = normalise_columns(matrix);
  triangle_ = householder_triangle(std::move(matrix));
}

bool LeastSquares::give_up_gram() {
  if (!by_gram_ || triangle_.cols() > largest_for_qr) {
    return false;
  }
  by_gram_ = false;
  return true;
}

Vector LeastSquares::precondition(Vector x) const {
  solve_upper(triangle_, x);
  return x.cwiseProduct(column_scales_);
}

Vector LeastSquares::precondition_adjoint(Vector x) const {
  x = x.cwiseProduct(column_scales_);
  solve_upper_adjoint(triangle_, x);
  return x;
}

// Conjugate gradients on the normal equations of J R^-1.
Projection LeastSquares::iterate(const LinearMap& jacobian, const Vector& residual, Goal goal,
                                 bool fresh) const {
  Projection result{Vector::Zero(jacobian.columns()), residual};
  Vector gradient = precondition_adjoint(jacobian.apply_adjoint(residual));
  Vector direction = gradient;
  double slope = gradient.squaredNorm();
  const double enough =
      std::max(goal.of_gradient * std::sqrt(slope), rounding_of_residual * residual.norm());
  const auto reached = [&] {
    return std::sqrt(slope) <= std::max(enough, goal.of_remainder * result.remainder.norm());
  };
  for (int k = 0; k < (fresh ? most_iterations : most_stale_iterations) && !reached(); ++k) {
    heed_stop();
    const Vector move = precondition(direction);
    const Vector image = jacobian.apply(move);
    const double length = slope / image.squaredNorm();
    result.step -= length * move;
    result.remainder -= length * image;
    gradient = precondition_adjoint(jacobian.apply_adjoint(result.remainder));
    const double previous = std::exchange(slope, gradient.squaredNorm());
    direction = gradient + slope / previous * direction;
  }
  result.complete = reached();
  return result;
}

Projection LeastSquares::solve(const LinearMap& jacobian, const Vector& residual, Goal goal) {
  use_single_threaded_blas();
  if (triangle_.cols() == jacobian.columns()) {
    if (Projection result = iterate(jacobian, residual, goal, false); result.complete) {
      return result;
    }
  }
  factorise(jacobian);
  Projection result = iterate(jacobian, residual, goal, true);
  if (!result.complete && give_up_gram()) {
    factorise(jacobian);
    return iterate(jacobian, residual, goal, true);
  }
  return result;
}

Projection LeastSquares::project(const LinearMap& jacobian, const Vector& residual,
                                 double orthogonality) {
  return solve(jacobian, residual, {.of_remainder = orthogonality});
}

Vector LeastSquares::step(const LinearMap& jacobian, const Vector& residual, double accuracy) {
  if (method_ != LinearSolver::pseudo_inverse) {
    return solve(jacobian, residual, {accuracy, rounding_of_remainder}).step;
  }
  use_single_threaded_blas();
  Matrix matrix = jacobian.dense();
  const Eigen::VectorXd scales = normalise_columns(matrix);
  Vector right_side = Vector::Zero(matrix.rows());
  right_side.head(residual.size()) = -residual;
  const auto [x, rank] = pseudo_inverse_times(std::move(matrix), right_side);
  rank_deficit_ = jacobian.columns() - rank;
  return x.cwiseProduct(scales);
}

}  // namespace carillon
