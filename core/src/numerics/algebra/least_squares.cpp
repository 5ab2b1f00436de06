#include "algebra/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "algebra/dense.hpp"
#include "algebra/stopping.hpp"
#include "algebra/work.hpp"

namespace carillon {
namespace {

/// With a fresh factor. One that needs more than a few has lost some directions to rounding.
constexpr int most_iterations = 300;
/// An old factor is given an iteration for so many columns, within these bounds. That costs about
/// half as much as a new one, which serves at least twice.
constexpr int columns_for_each_stale_iteration = 20;
constexpr int fewest_stale_iterations = 6;
constexpr int most_stale_iterations = 24;
/// A band is so much cheaper than the whole that it is given more.
constexpr int most_iterations_with_band = 40;

/// The gradient is rounding below these shares of the first residual and of the remainder.
constexpr double rounding_of_residual = 1e-13;
constexpr double rounding_of_remainder = 1e-9;

/// Rounding in the Gram matrix hides singular values below about this, for columns of unit norm.
constexpr double weakest_for_gram = 5e-8;
/// Added to its diagonal, this keeps it positive through that rounding.
constexpr double gram_shift = 4 * weakest_for_gram * weakest_for_gram;

/// A band of a positive matrix need not be positive, but nearly always is once the blocks beside
/// its diagonal are weakened by this factor. That costs a tenth more iterations.
constexpr double weakening_of_band = 0.99;

/// Past this, QR would take too long even as a last resort.
constexpr int largest_for_qr = 1500;

/// The changes of the unknowns that an iteration has tried. J times them is orthonormal.
class Directions {
 public:
  [[nodiscard]] int count() const { return count_; }

  /// Takes the earlier directions out of a new one, and normalises it. False if nothing is left.
  bool add(Vector& move, Vector& image) {
    double size = image.norm();
    for (int pass = 0; pass < 2 && count_ > 0; ++pass) {
      const Vector overlaps = images_.leftCols(count_).adjoint() * image;
      image -= product(images_.leftCols(count_), overlaps);
      move -= product(moves_.leftCols(count_), overlaps);
      // One pass of Gram and Schmidt is enough unless it takes nearly all away.
      constexpr double safe_share = 0.01;
      if (const double before = std::exchange(size, image.norm()); size > safe_share * before) {
        break;
      }
    }
    if (!(size > 0)) {
      return false;
    }
    if (count_ == images_.cols()) {
      moves_.conservativeResize(move.size(), 2 * count_ + 2);
      images_.conservativeResize(image.size(), 2 * count_ + 2);
    }
    moves_.col(count_) = move *= 1 / size;
    images_.col(count_) = image *= 1 / size;
    ++count_;
    return true;
  }

 private:
  Matrix moves_;
  Matrix images_;
  int count_ = 0;
};

// Work is counted in operations at the speed of a matrix product. These were fitted to timings.
constexpr double gram_work_for_each_entry = 1000;
constexpr double iteration_work_for_each_entry = 40;
constexpr double iteration_work_for_each_column = 2e4;
constexpr double qr_over_cholesky = 6;

double mean_height(int columns, const Band& band) {
  return columns * std::min(1.0, (2.0 * band.reach + 1) / band.blocks());
}

double cholesky_work(int columns, const Band& band) {
  const double height = mean_height(columns, band);
  return columns * height * (4 * height / 3 + gram_work_for_each_entry);
}

double iteration_work(int columns, const Band& band) {
  return columns * (iteration_work_for_each_entry * mean_height(columns, band) +
                    iteration_work_for_each_column);
}

int stale_iterations_for(int columns) {
  return std::clamp(columns / columns_for_each_stale_iteration, fewest_stale_iterations,
                    most_stale_iterations);
}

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

/// As cholesky_in_place, with a second try on a weakened band.
bool cholesky_of_band(Matrix& matrix, const Band& band) {
  const auto columns_of = [&](int block) {
    const int top = band.first_row(block);
    const int end = band.starts[block + 1];
    return matrix.block(top, band.starts[block], end - top, end - band.starts[block]);
  };
  std::vector<Matrix> kept(band.blocks());
  for (int block = 0; block < band.blocks(); ++block) {
    kept[block] = columns_of(block);
  }
  if (cholesky_in_place(matrix, band)) {
    return true;
  }
  for (int block = 0; block < band.blocks(); ++block) {
    const bool is_border = band.bordered && block == band.blocks() - 1;
    kept[block].topRows(kept[block].rows() - kept[block].cols()) *=
        is_border ? 1 : weakening_of_band;
    columns_of(block) = kept[block];
  }
  add_work(cholesky_work(static_cast<int>(matrix.cols()), band));
  return cholesky_in_place(matrix, band);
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

double factorisation_work(int columns) { return cholesky_work(columns, Band::whole(columns)); }

Band LeastSquares::band_for(const LinearMap& jacobian) const {
  if (reach_ && jacobian.columns() > largest_for_eager_qr) {
    if (Band band = jacobian.band(*reach_); band.blocks() > 2 * band.reach + 1) {
      return band;
    }
  }
  return Band::whole(jacobian.columns());
}

bool LeastSquares::factorise_gram(const LinearMap& jacobian) {
  band_ = band_for(jacobian);
  add_work(cholesky_work(jacobian.columns(), band_));
  triangle_ = Matrix();
  triangle_ = jacobian.gram_within(band_);
  column_scales_ = inverse_of_positive(triangle_.diagonal().real().cwiseSqrt());
  for (int k = 0; k < triangle_.cols(); ++k) {
    const int top = band_.first_row(band_.block_of(k));
    triangle_.col(k).segment(top, k + 1 - top).array() *=
        column_scales_.segment(top, k + 1 - top).array() * column_scales_[k];
  }
  if (triangle_.cols() <= largest_for_eager_qr) {
    return cholesky_in_place(triangle_) && smallest_singular_value(triangle_) > weakest_for_gram;
  }
  triangle_.diagonal().array() += gram_shift;
  if (band_.is_whole()) {
    return cholesky_in_place(triangle_, band_);
  }
  return cholesky_of_band(triangle_, band_) || (fall_back() && factorise_gram(jacobian));
}

void LeastSquares::factorise(const LinearMap& jacobian) {
  ++factorisations_;
  by_gram_ = by_gram_ && factorise_gram(jacobian);
  if (by_gram_) {
    return;
  }
  band_ = Band::whole(jacobian.columns());
  add_work(qr_over_cholesky * cholesky_work(jacobian.columns(), band_));
  triangle_ = Matrix();
  Matrix matrix = jacobian.dense();
  column_scales_ = normalise_columns(matrix);
  triangle_ = householder_triangle(std::move(matrix));
}

bool LeastSquares::give_up_band() {
  if (band_.is_whole() || !reach_) {
    return false;
  }
  reach_.reset();
  discard_factor();
  return true;
}

bool LeastSquares::fall_back() {
  if (!band_.is_whole()) {
    reach_ = 2 * band_.reach + 1;
    return true;
  }
  if (!by_gram_ || triangle_.cols() > largest_for_qr) {
    return false;
  }
  by_gram_ = false;
  return true;
}

Vector LeastSquares::precondition(Vector x) const {
  solve_upper(triangle_, band_, x);
  return x.cwiseProduct(column_scales_);
}

Vector LeastSquares::precondition_adjoint(Vector x) const {
  x = x.cwiseProduct(column_scales_);
  solve_upper_adjoint(triangle_, band_, x);
  return x;
}

// Conjugate gradients on the normal equations of J R^-1. Each direction is made conjugate to all
// the earlier ones: with the usual short recurrence, rounding would make it find each weak
// direction of J again and again.
Projection LeastSquares::iterate(const LinearMap& jacobian, const Vector& residual, Goal goal,
                                 bool fresh) const {
  Projection result{Vector::Zero(jacobian.columns()), residual};
  Vector gradient = precondition_adjoint(jacobian.apply_adjoint(residual));
  const double enough =
      std::max(goal.of_gradient * gradient.norm(), rounding_of_residual * residual.norm());
  const auto reached = [&] {
    return gradient.norm() <= std::max(enough, goal.of_remainder * result.remainder.norm());
  };
  const int most = !band_.is_whole() ? most_iterations_with_band
                   : fresh           ? most_iterations
                                     : stale_iterations_for(jacobian.columns());
  Directions directions;
  while (directions.count() < most && !reached()) {
    heed_stop();
    Vector move = precondition(gradient);
    Vector image = jacobian.apply(move);
    if (!directions.add(move, image)) {
      break;
    }
    const Complex length = image.dot(result.remainder);
    result.step -= length * move;
    result.remainder -= length * image;
    gradient = precondition_adjoint(jacobian.apply_adjoint(result.remainder));
  }
  result.complete = reached();
  add_work((directions.count() + 1) * iteration_work(jacobian.columns(), band_));
  return result;
}

Projection LeastSquares::solve(const LinearMap& jacobian, const Vector& residual, Goal goal) {
  use_single_threaded_blas();
  if (triangle_.cols() == jacobian.columns()) {
    if (Projection result = iterate(jacobian, residual, goal, false); result.complete) {
      return result;
    }
  }
  while (true) {
    factorise(jacobian);
    if (Projection result = iterate(jacobian, residual, goal, true);
        result.complete || !fall_back()) {
      return result;
    }
  }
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
