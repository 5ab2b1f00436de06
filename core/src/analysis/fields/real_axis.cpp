#include "fields/real_axis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "algebra/dense.hpp"
#include "newton/jacobian.hpp"

namespace carillon {
namespace {

/// Against rows of order 1: light enough that the equations decide what they can, and still many
/// decades above the directions that they leave free.
constexpr double anchor_weight = 1e-4;

struct Anchor {
  double height = 0;
  double weight = 0;
};

// Off its own contour, T_n grows as rho^n, and so does the error of a series.
std::vector<Anchor> anchors_for(const Expansion& known) {
  int degree = 0;
  for (const RadialSeries& series : known.series) {
    degree = std::max(degree, static_cast<int>(series.coefficients.size()));
  }
  std::vector<Anchor> anchors;
  for (const double z : chebyshev_points(degree)) {
    const double height = height_at(z, std::abs(known.scale)).real();
    const double log_rho = std::abs(std::acos(z_at(height, known.scale)).imag());
    anchors.push_back({height, anchor_weight * std::exp(-degree * log_rho)});
  }
  return anchors;
}

/// The operator, with the rows of the anchors below it.
class AnchoredSystem {
 public:
  AnchoredSystem(const ModeSystem& system, Complex omega, const Expansion& known,
                 const std::vector<Anchor>& anchors)
      : op_(system.at(omega)) {
    const int degrees = system.layout().longest_series();
    basis_.resize(std::ssize(anchors), degrees);
    for (int a = 0; a < basis_.rows(); ++a) {
      const auto table = chebyshev_table(z_at(anchors[a].height, system.scale()), degrees, 0);
      for (int n = 0; n < degrees; ++n) {
        basis_(a, n) = anchors[a].weight * table[n];
      }
    }
    std::vector<Complex> values(op_.rows());
    for (const Series& series : system.layout().series()) {
      for (const RadialSeries& twin : known.series) {
        if (twin.field == series.field && twin.l == series.l) {
          held_.push_back(series);
          for (const Anchor& anchor : anchors) {
            values.push_back(anchor.weight * series_value(twin, known.scale, anchor.height));
          }
        }
      }
    }
    right_side_ = Eigen::Map<const Vector>(values.data(), std::ssize(values));
  }

  [[nodiscard]] const Vector& right_side() const { return right_side_; }

  [[nodiscard]] Vector apply(const Vector& v) const {
    Vector result(right_side_.size());
    result.head(op_.rows()) = op_.apply(v);
    for (std::size_t k = 0; k < held_.size(); ++k) {
      result.segment(first_row(k), basis_.rows()) =
          basis_.leftCols(held_[k].size).lazyProduct(v.segment(held_[k].offset, held_[k].size));
    }
    return result;
  }

  [[nodiscard]] Vector apply_adjoint(const Vector& values) const {
    Vector result = op_.apply_adjoint(values.head(op_.rows()));
    for (std::size_t k = 0; k < held_.size(); ++k) {
      result.segment(held_[k].offset, held_[k].size) +=
          basis_.leftCols(held_[k].size)
              .adjoint()
              .lazyProduct(values.segment(first_row(k), basis_.rows()));
    }
    return result;
  }

  /// Its upper triangle.
  [[nodiscard]] Matrix gram() const {
    Matrix result = Jacobian(op_, Matrix(op_.rows(), 0)).gram();
    const Matrix block = basis_.adjoint().lazyProduct(basis_);
    for (const Series& series : held_) {
      result.block(series.offset, series.offset, series.size, series.size) +=
          block.topLeftCorner(series.size, series.size);
    }
    return result;
  }

 private:
  [[nodiscard]] Eigen::Index first_row(std::size_t held) const {
    return op_.rows() + static_cast<Eigen::Index>(held) * basis_.rows();
  }

  GridOperator op_;
  /// The weighted Chebyshev polynomials at each anchor.
  Matrix basis_;
  std::vector<Series> held_;
  Vector right_side_;
};

/// R with R^H R close to the Gram matrix. Raising the diagonal keeps it positive through rounding.
Matrix preconditioner(const AnchoredSystem& system) {
  for (const double lift : {1e-14, 1e-12, 1e-10}) {
    Matrix triangle = system.gram();
    triangle.diagonal() *= 1 + lift;
    if (cholesky_in_place(triangle)) {
      return triangle;
    }
  }
  throw std::runtime_error("the equations for the fields are singular");
}

// Conjugate gradients on the normal equations, which reach the accuracy of a QR factorisation.
Vector least_squares(const AnchoredSystem& system) {
  const SingleThreadedBlas blas;
  const Matrix triangle = preconditioner(system);
  const auto gradient_of = [&](const Vector& remainder) {
    Vector gradient = system.apply_adjoint(remainder);
    solve_upper_adjoint(triangle, gradient);
    return gradient;
  };
  Vector remainder = system.right_side();
  Vector direction = gradient_of(remainder);
  Vector solution = Vector::Zero(direction.size());
  double slope = direction.squaredNorm();
  constexpr int most_iterations = 80;
  for (int k = 0; k < most_iterations && slope > 1e-10 * remainder.squaredNorm(); ++k) {
    Vector move = direction;
    solve_upper(triangle, move);
    const Vector image = system.apply(move);
    const double length = slope / image.squaredNorm();
    solution += length * move;
    remainder -= length * image;
    const Vector gradient = gradient_of(remainder);
    const double previous = std::exchange(slope, gradient.squaredNorm());
    direction = gradient + slope / previous * direction;
  }
  return solution;
}

/// The solver weights the horizon alone, which decides omega. Far away the fields are then so
/// loosely held that a curvature, a small difference of them, loses three digits.
double favour_both_ends(double z) { return 1 / ((1.01 - z) * (1.001 + z)); }

Expansion solve_anchored(ModeSystem& system, Complex omega, const Expansion& known,
                         const std::vector<Anchor>& anchors) {
  system.rebalance(omega, favour_both_ends);
  const Vector v = least_squares(AnchoredSystem(system, omega, known, anchors));
  if (!v.allFinite()) {
    throw std::runtime_error("the solve for the fields met numbers that are not finite");
  }
  return system.layout().unpack(v, system.scale());
}

}  // namespace

Complex series_value(const RadialSeries& series, Complex scale, double height) {
  const auto size = static_cast<int>(series.coefficients.size());
  const std::vector<Complex> table = chebyshev_table(z_at(height, scale), size, 0);
  return std::inner_product(table.begin(), table.end(), series.coefficients.begin(), Complex());
}

Expansion carry_to_real_axis(ModeSystem system, Complex omega, const Expansion& known) {
  return solve_anchored(system, omega, known, anchors_for(known));
}

Expansion refit_on_contour(ModeSystem system, Complex omega, const Expansion& known) {
  // Not on the horizon itself, where an extra power in the factors makes every series vanish.
  const double height = 0.05 * std::abs(known.scale);
  const RadialSeries largest = std::ranges::max(known.series, {}, [&](const RadialSeries& series) {
    return std::abs(series_value(series, known.scale, height)) *
           std::pow(0.1, std::abs(series.l - system.sector().l));
  });
  return solve_anchored(system, omega, {known.scale, {largest}}, {{.height = height, .weight = 1}});
}

}  // namespace carillon
