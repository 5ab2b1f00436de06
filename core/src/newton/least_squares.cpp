#include "newton/least_squares.hpp"

#include <cmath>
#include <utility>

#include "newton/dense.hpp"

namespace carillon {
namespace {

constexpr int most_iterations = 20;

/// Rounding in the Gram matrix hides singular values below about this, for columns of unit norm.
constexpr double weakest_for_gram = 5e-8;

Eigen::VectorXd inverse_of_positive(const Eigen::VectorXd& sizes) {
  return (sizes.array() > 0).select(sizes.cwiseInverse(), 1.0);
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

bool LeastSquares::factorise_gram(const Jacobian& jacobian) {
  triangle_ = Matrix();
  triangle_ = jacobian.gram();
  column_scales_ = inverse_of_positive(triangle_.diagonal().real().cwiseSqrt());
  for (Eigen::Index k = 0; k < triangle_.cols(); ++k) {
    triangle_.col(k).head(k + 1).array() *= column_scales_.head(k + 1).array() * column_scales_[k];
  }
  if (getenv("SV")) { Matrix t = triangle_; bool ok = cholesky_in_place(t); fprintf(stderr, "sv %.0e ", ok ? smallest_singular_value(t) : 0.0); }
  return cholesky_in_place(triangle_) && smallest_singular_value(triangle_) > weakest_for_gram;
}

void LeastSquares::factorise(const Jacobian& jacobian) {
  if (method_ == LinearSolver::iterative && !gram_is_too_coarse_) {
    gram_is_too_coarse_ = !factorise_gram(jacobian);
    if (!gram_is_too_coarse_) {
      return;
    }
    if (getenv("TRACE")) fprintf(stderr, "    QR n=%d\n", jacobian.columns());
  }
  triangle_ = Matrix();
  Matrix matrix = jacobian.dense();
  column_scales_ = inverse_of_positive(matrix.colwise().norm());
  matrix.array().rowwise() *= column_scales_.transpose().array().cast<Complex>();
  triangle_ = householder_triangle(std::move(matrix));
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

// Conjugate gradients on the normal equations of J R^-1. False if they stop short.
bool LeastSquares::iterate(const Jacobian& jacobian, const Vector& residual, double accuracy,
                           Vector& step) const {
  step = Vector::Zero(jacobian.columns());
  Vector remainder = -residual;
  Vector gradient = precondition_adjoint(jacobian.apply_adjoint(remainder));
  Vector direction = gradient;
  double slope = gradient.squaredNorm();
  // Below a tiny share of the residual, the gradient is rounding.
  constexpr double rounding = 1e-9;
  const double goal =
      std::max(accuracy * accuracy * slope, rounding * rounding * residual.squaredNorm());
  for (int k = 0; k < most_iterations && slope > goal; ++k) {
    const Vector move = precondition(direction);
    const Vector image = jacobian.apply(move);
    const double length = slope / image.squaredNorm();
    step += length * move;
    remainder -= length * image;
    gradient = precondition_adjoint(jacobian.apply_adjoint(remainder));
    const double previous = std::exchange(slope, gradient.squaredNorm());
    direction = gradient + slope / previous * direction;
  }
  return slope <= goal;
}

Vector LeastSquares::step(const Jacobian& jacobian, const Vector& residual, double accuracy) {
  use_single_threaded_blas();
  if (method_ == LinearSolver::pseudo_inverse) {
    if (triangle_.cols() != jacobian.columns()) {
      factorise(jacobian);  // For the column scales and the sensitivity.
    }
    Vector right_side = Vector::Zero(residual.size() + 1);
    right_side.head(residual.size()) = -residual;
    const auto [x, rank] =
        pseudo_inverse_times(jacobian.dense() * column_scales_.asDiagonal(), right_side);
    rank_deficit_ = jacobian.columns() - rank;
    return x.cwiseProduct(column_scales_);
  }

  Vector result;
  const bool reusable = method_ == LinearSolver::iterative && triangle_.cols() == jacobian.columns();
  if (reusable && iterate(jacobian, residual, accuracy, result)) {
    return result;
  }
  if (reusable && getenv("TRACE")) fprintf(stderr, "    refactor n=%d\n", jacobian.columns());
  factorise(jacobian);
  if (!iterate(jacobian, residual, accuracy, result) && method_ == LinearSolver::iterative &&
      !gram_is_too_coarse_) {
    gram_is_too_coarse_ = true;
    return step(jacobian, residual, accuracy);
  }
  return result;
}

double LeastSquares::last_unknown_sensitivity() const {
  const Eigen::Index last = triangle_.cols() - 1;
  return column_scales_[last] / std::abs(triangle_(last, last));
}

}  // namespace carillon
