#include "newton/jacobian.hpp"

#include <tbb/parallel_for.h>

#include "discrete/gram.hpp"

namespace carillon {

Vector Jacobian::apply(const Vector& step) const {
  Vector coefficients = step.head(op_->columns());
  if (pinned_ != none_pinned) {
    coefficients[pinned_] = 0;
  }
  Vector values = op_->apply(coefficients);
  for (Eigen::Index k = 0; k < border_.cols(); ++k) {
    values += step[op_->columns() + k] * border_.col(k);
  }
  return values;
}

Vector Jacobian::apply_adjoint(const Vector& values) const {
  Vector result(columns());
  result.head(op_->columns()) = op_->apply_adjoint(values);
  if (pinned_ != none_pinned) {
    result[pinned_] = 0;
  }
  for (Eigen::Index k = 0; k < border_.cols(); ++k) {
    result[op_->columns() + k] = border_.col(k).dot(values);
  }
  return result;
}

Matrix Jacobian::dense() const {
  Matrix matrix = Matrix::Zero(op_->rows() + 1, columns());
  matrix.topLeftCorner(op_->rows(), op_->columns()) = op_->dense();
  matrix.topRightCorner(op_->rows(), border_.cols()) = border_;
  if (pinned_ != none_pinned) {
    matrix.col(pinned_).setZero();
    matrix(op_->rows(), pinned_) = 1;
  }
  return matrix;
}

Matrix Jacobian::gram() const {
  const std::vector<Series>& series = op_->collocation().layout.series();
  const Gram blocks(*op_);
  Matrix matrix(columns(), columns());
  tbb::parallel_for(0, static_cast<int>(series.size()), [&](int right) {
    for (int left = 0; left <= right; ++left) {
      blocks.block(left, right, &matrix(series[left].offset, series[right].offset), matrix.rows());
    }
  });
  for (Eigen::Index k = 0; k < border_.cols(); ++k) {
    matrix.col(op_->columns() + k) = apply_adjoint(border_.col(k));
  }
  if (pinned_ != none_pinned) {
    matrix.col(pinned_).head(pinned_).setZero();
    matrix.row(pinned_).tail(columns() - pinned_).setZero();
    matrix(pinned_, pinned_) = 1;
  }
  return matrix;
}

}  // namespace carillon
