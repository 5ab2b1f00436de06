#include "fields/real_axis.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "algebra/least_squares.hpp"
#include "newton/jacobian.hpp"

namespace carillon {
namespace {

/// Against rows of order 1: light enough that the equations decide what they can, and still many
/// decades above the directions that they leave free.
constexpr double anchor_weight = 1e-4;

/// The cosine that the solve leaves between its remainder and the range of the system.
constexpr double orthogonality = 1e-5;

/// The one anchor of a refit, in units of |L|. It is off the horizon, where an extra power in the
/// factors makes every series vanish.
constexpr double anchor_height = 0.05;
/// For each multipole away from l, when the series that is held there is chosen.
constexpr double outer_discount = 0.1;

struct Anchor {
  double height = 0;
  double weight = 0;
};

// Off its own contour a polynomial grows, and so does the error of a series.
std::vector<Anchor> anchors_for(const ContourSeries& known, const Contour& contour) {
  const int degree = longest_series(known);
  const RadialBasis own(known.contour);
  const RadialBasis real(thinned(contour));
  std::vector<Anchor> anchors;
  for (const Complex z : real.points(degree)) {
    const double height = real.height_at(z).real();
    anchors.push_back(
        {height, anchor_weight / std::pow(std::max(1.0, own.growth(height)), degree)});
  }
  return anchors;
}

/// The operator, with the rows of the anchors below it.
class AnchoredSystem final : public LinearMap {
 public:
  AnchoredSystem(const ModeSystem& system, Complex omega, const ContourSeries& known,
                 const std::vector<Anchor>& anchors)
      : op_(system.at(omega)) {
    const int degrees = system.layout().longest_series();
    const RadialBasis radial(system.contour());
    basis_.resize(std::ssize(anchors), degrees);
    for (int a = 0; a < basis_.rows(); ++a) {
      const auto table = radial.polynomials(radial.z_at(anchors[a].height), degrees);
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
            values.push_back(anchor.weight *
                             RadialBasis(known.contour).sum(twin.coefficients, anchor.height));
          }
        }
      }
    }
    right_side_ = Eigen::Map<const Vector>(values.data(), std::ssize(values));
  }

  [[nodiscard]] const Vector& right_side() const { return right_side_; }

  [[nodiscard]] int columns() const override { return op_.columns(); }

  [[nodiscard]] Vector apply(const Vector& v) const override {
    Vector result(right_side_.size());
    result.head(op_.rows()) = op_.apply(v);
    for (std::size_t k = 0; k < held_.size(); ++k) {
      result.segment(first_row(k), basis_.rows()) =
          basis_.leftCols(held_[k].size).lazyProduct(v.segment(held_[k].offset, held_[k].size));
    }
    return result;
  }

  [[nodiscard]] Vector apply_adjoint(const Vector& values) const override {
    Vector result = op_.apply_adjoint(values.head(op_.rows()));
    for (std::size_t k = 0; k < held_.size(); ++k) {
      result.segment(held_[k].offset, held_[k].size) +=
          basis_.leftCols(held_[k].size)
              .adjoint()
              .lazyProduct(values.segment(first_row(k), basis_.rows()));
    }
    return result;
  }

  [[nodiscard]] Matrix dense() const override {
    Matrix result = Matrix::Zero(right_side_.size(), columns());
    result.topRows(op_.rows()) = op_.dense();
    for (std::size_t k = 0; k < held_.size(); ++k) {
      result.block(first_row(k), held_[k].offset, basis_.rows(), held_[k].size) =
          basis_.leftCols(held_[k].size);
    }
    return result;
  }

  [[nodiscard]] Matrix gram() const override {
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
  /// The weighted polynomials at each anchor.
  Matrix basis_;
  std::vector<Series> held_;
  Vector right_side_;
};

/// The solver weights the horizon alone, which decides omega. Far away the fields are then so
/// loosely held that a curvature, a small difference of them, loses three digits.
double favour_both_ends(Complex z) {
  // How near each end the weight stops growing.
  constexpr double level_at_horizon = 0.01;
  constexpr double level_at_infinity = 0.001;
  return 1 / ((level_at_horizon + std::abs(1.0 - z)) * (level_at_infinity + std::abs(1.0 + z)));
}

ContourSeries solve_anchored(ModeSystem& system, Complex omega, const ContourSeries& known,
                             const std::vector<Anchor>& anchors) {
  system.rebalance(omega, favour_both_ends);
  const AnchoredSystem anchored(system, omega, known, anchors);
  const Vector v = LeastSquares(LinearSolver::iterative)
                       .project(anchored, -anchored.right_side(), orthogonality)
                       .step;
  if (!v.allFinite()) {
    throw std::runtime_error("the solve for the fields met numbers that are not finite");
  }
  return system.layout().unpack(v, system.contour());
}

}  // namespace

ContourSeries carry_to_real_axis(ModeSystem system, Complex omega, const ContourSeries& known) {
  return solve_anchored(system, omega, known, anchors_for(known, system.contour()));
}

ContourSeries refit_on_contour(ModeSystem system, Complex omega, const ContourSeries& known) {
  const double height = anchor_height * std::abs(known.contour.scale);
  const RadialSeries largest = std::ranges::max(known.series, {}, [&](const RadialSeries& series) {
    return std::abs(RadialBasis(known.contour).sum(series.coefficients, height)) *
           std::pow(outer_discount, std::abs(series.l - system.sector().l));
  });
  return solve_anchored(system, omega, {known.contour, {largest}},
                        {{.height = height, .weight = 1}});
}

}  // namespace carillon
