#include "newton/jacobian.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "algebra/stopping.hpp"
#include "discrete/gram.hpp"

namespace carillon {

Vector Jacobian::coefficients(const Vector& step) const {
  Vector result = step.head(op_->columns());
  if (pin_) {
    const Series& pinned = pin_->series;
    result[pinned.offset] -=
        pin_->basis.conjugate().dot(result.segment(pinned.offset, pinned.size));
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
  if (pin_) {
    const Series& pinned = pin_->series;
    result.segment(pinned.offset, pinned.size) -=
        Complex(result[pinned.offset]) * pin_->basis.conjugate();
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
  if (pin_) {
    const Series& pinned = pin_->series;
    for (int n = pinned.size - 1; n >= 0; --n) {
      matrix.col(pinned.offset + n) -= pin_->basis[n] * matrix.col(pinned.offset);
    }
    matrix(op_->rows(), pinned.offset) = 1;
  }
  return matrix;
}

Band Jacobian::band(int reach) const {
  const std::vector<Series>& series = op_->collocation().layout.series();
  std::vector<int> starts{0};
  for (std::size_t k = 1; k < series.size() && !pin_; ++k) {
    if (series[k].l != series[k - 1].l) {
      starts.push_back(series[k].offset);
    }
  }
  starts.push_back(op_->columns());
  if (border_.cols() > 0) {
    starts.push_back(columns());
  }
  return {std::move(starts), reach, border_.cols() > 0};
}

Matrix Jacobian::gram() const { return gram_within(Band::whole(columns())); }

Matrix Jacobian::gram_within(const Band& band) const {
  const std::vector<Series>& series = op_->collocation().layout.series();
  const Gram sums(*op_);
  Matrix matrix(columns(), columns());
  tbb::parallel_for(0, static_cast<int>(series.size()), [&](int right) {
    heed_stop();
    const int first_row = band.first_row(band.block_of(series[right].offset));
    const auto first = std::ranges::lower_bound(series, first_row, {}, &Series::offset);
    sums.blocks(static_cast<int>(first - series.begin()), right, matrix);
  });
  if (pin_) {
    // The diagonal block of a series is there whole.
    const auto [field, l, size, first] = pin_->series;
    auto above = matrix.block(0, first, first + size, size);
    auto beside = matrix.block(first, first, size, op_->columns() - first);
    for (int n = size - 1; n >= 0; --n) {
      above.col(n) -= pin_->basis[n] * above.col(0);
    }
    for (int n = size - 1; n >= 0; --n) {
      beside.row(n) -= std::conj(pin_->basis[n]) * beside.row(0);
    }
    matrix(first, first) = 1;
  }
  for (Eigen::Index k = 0; k < border_.cols(); ++k) {
    matrix.col(op_->columns() + k) = apply_adjoint(border_.col(k));
  }
  return matrix;
}

}  // namespace carillon
