#include "carillon/fit/curve_fit.hpp"

#include <fmt/format.h>

#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <stdexcept>
#include <utility>

namespace carillon {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;

constexpr Index most_terms = 31;
constexpr Index probe_count = 200;
constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double infinity = std::numeric_limits<double>::infinity();

MatrixXd chebyshev_matrix(const ArrayXd& x, Index terms) {
  const ArrayXd angle = x.min(1.0).max(-1.0).acos();
  MatrixXd matrix(x.size(), terms);
  for (Index k = 0; k < terms; ++k) {
    matrix.col(k) = (static_cast<double>(k) * angle).cos();
  }
  return matrix;
}

/// The fits of every degree in one variable. The first columns of a QR factorisation are those of
/// the shorter series, and leaving out a sample is a rank-one change, so one factorisation serves.
class NestedFits {
 public:
  NestedFits(std::span<const FitSample> samples, const CurveFit& variable, Index terms)
      : variable_(variable), left_out_(ArrayXd::Zero(terms)), moved_(ArrayXd::Zero(terms)) {
    const auto count = static_cast<Index>(samples.size());
    ArrayXd x(count);
    MatrixXd values(count, 2);
    for (Index i = 0; i < count; ++i) {
      x(i) = variable.x(samples[i].parameter);
      values.row(i) << samples[i].value.real(), samples[i].value.imag();
    }
    const Eigen::HouseholderQR<MatrixXd> qr(chebyshev_matrix(x, terms));
    const MatrixXd q = qr.householderQ() * MatrixXd::Identity(count, terms);
    r_ = qr.matrixQR().topRows(terms);
    projections_ = q.transpose() * values;

    const ArrayXd probes = ArrayXd::LinSpaced(probe_count, 0, std::numbers::pi).cos();
    const MatrixXd q_at_probes =
        r_.triangularView<Eigen::Upper>().solve<Eigen::OnTheRight>(chebyshev_matrix(probes, terms));
    for (Index i = 0; i < count; ++i) {
      leave_out(samples[i].value, q.row(i).transpose(), q_at_probes);
    }
  }

  [[nodiscard]] double error(Index terms) const {
    return std::max(left_out_(terms - 1), moved_(terms - 1));
  }

  [[nodiscard]] CurveFit fit(Index terms) const {
    const MatrixXd parts = r_.topLeftCorner(terms, terms)
                               .triangularView<Eigen::Upper>()
                               .solve(projections_.topRows(terms));
    CurveFit fit = variable_;
    for (Index k = 0; k < terms; ++k) {
      fit.coefficients.emplace_back(parts(k, 0), parts(k, 1));
    }
    fit.left_out_error = left_out_(terms - 1);
    fit.error = error(terms);
    return fit;
  }

 private:
  void leave_out(Complex value, const ArrayXd& q, const MatrixXd& q_at_probes) {
    Complex residual = value;
    double leverage = 0;
    ArrayXd influence = ArrayXd::Zero(probe_count);
    for (Index k = 0; k < q.size(); ++k) {
      residual -= q(k) * Complex(projections_(k, 0), projections_(k, 1));
      leverage += q(k) * q(k);
      influence += q(k) * q_at_probes.col(k).array();
      // The rounding term stops a residual that is zero by luck from passing for a good fit.
      const double miss =
          (std::abs(residual) + epsilon * std::abs(value)) / std::max(1 - leverage, epsilon);
      const double reach = influence.allFinite() ? influence.abs().maxCoeff() : infinity;
      left_out_(k) = std::max(left_out_(k), miss);
      moved_(k) = std::max(moved_(k), miss * reach);
    }
  }

  CurveFit variable_;
  MatrixXd r_;
  MatrixXd projections_;
  ArrayXd left_out_;
  ArrayXd moved_;
};

/// An edge that is infinite, or too far to matter, is brought in so that one formula serves.
CurveFit variable_for(std::span<const FitSample> samples, const Range& range, double power) {
  const double from = samples.front().parameter;
  const double to = samples.back().parameter;
  const double far = 10 * (to - from);
  return {.from = from,
          .to = to,
          .lower_edge = std::max(range.lowest, from - far),
          .upper_edge = std::min(range.highest, to + far),
          .power = power};
}

}  // namespace

double CurveFit::x(double parameter) const {
  const auto u = [&](double p) {
    return std::pow(p - lower_edge, power) - std::pow(upper_edge - p, power);
  };
  return 2 * (u(parameter) - u(from)) / (u(to) - u(from)) - 1;
}

Complex CurveFit::operator()(double parameter) const {
  const double at = x(parameter);
  Complex sum = 0;
  double previous = at;
  double current = 1;
  for (const Complex& coefficient : coefficients) {
    sum += coefficient * current;
    previous = std::exchange(current, 2 * at * current - previous);
  }
  return sum;
}

CurveFit fit_curve(std::span<const FitSample> samples, const Range& range,
                   std::optional<int> degree) {
  // One more than the terms, so that a sample can be left out.
  const int needed = std::max(degree.value_or(0) + 2, 3);
  const auto count = static_cast<Index>(samples.size());
  if (count < needed) {
    throw std::invalid_argument(
        fmt::format("the fit needs {} points with a value, and has {}", needed, count));
  }
  const Index most = degree ? *degree + 1 : std::min(most_terms, count - 1);
  CurveFit best;
  double best_score = infinity;
  for (const double power : {1.0, 0.5, 0.25}) {
    const NestedFits fits(samples, variable_for(samples, range, power), most);
    for (Index terms = degree ? most : 1; terms <= most; ++terms) {
      // Among many candidates one error is small by luck, but seldom two in a row.
      const bool has_neighbour = !degree && terms > 1;
      const double score = std::max(fits.error(terms), has_neighbour ? fits.error(terms - 1) : 0);
      if (std::isfinite(score) && score <= best_score) {
        best_score = score;
        best = fits.fit(terms);
      }
    }
  }
  if (best.coefficients.empty()) {
    throw std::invalid_argument("the points are too close together for a fit of this degree");
  }
  best.error += std::ranges::max(samples, {}, &FitSample::error).error;
  return best;
}

}  // namespace carillon
