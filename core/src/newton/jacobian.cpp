#include "newton/jacobian.hpp"

#include <tbb/parallel_for.h>

#include "discrete/gram.hpp"

namespace carillon {

Vector Jacobian::coefficients(const Vector& step) const {
  Vector result = step.head(op_->columns());
  if (pinned_) {
    result[pinned_->offset] = -result.segment(pinned_->offset + 1, pinned_->size - 1).sum();
  }
  return result;
}

Vector Jacobian::apply(const Vector& step) const {
  Vector values = op_->apply(coefficients(step));
  for (Eigen::Index k = 0; k < border_.cols(); ++k) {
    values += step[op_->columns() + k] * border_.col(k);
  }
  return values;
}

Vector Jacobian::apply_adjoint(const Vector& values) const {
  Vector result(columns());
  result.head(op_->columns()) = op_->apply_adjoint(values);
  if (pinned_) {
    result.segment(pinned_->offset, pinned_->size).array() -= Complex(result[pinned_->offset]);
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
  if (pinned_) {
    matrix.middleCols(pinned_->offset, pinned_->size).colwise() -=
        Vector(matrix.col(pinned_->offset));
    matrix(op_->rows(), pinned_->offset) = 1;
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
  if (pinned_) {
    // The diagonal block of a series is there whole.
    const auto [field, l, size, first] = *pinned_;
    auto above = matrix.block(0, first, first + size, size);
    above.colwise() -= Vector(above.col(0));
    auto beside = matrix.block(first, first, size, op_->columns() - first);
    beside.rowwise() -= Eigen::RowVectorXcd(beside.row(0));
    matrix(first, first) = 1;
  }
  for (Eigen::Index k = 0; k < border_.cols(); ++k) {
    matrix.col(op_->columns() + k) = apply_adjoint(border_.col(k));
  }
  return matrix;
}

}  // namespace carillon
