#include "diagnostics/ladder.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "algebra/dense.hpp"
#include "newton/jacobian.hpp"
#include "newton/mode_newton.hpp"
#include "newton/mode_step.hpp"

namespace carillon {
namespace {

double two_digits(double value) {
  if (std::abs(value) < 1e-12) {
    return 0;
  }
  const double unit = std::pow(10.0, std::floor(std::log10(std::abs(value))) - 1);
  return std::round(value / unit) * unit;
}

/// Multipole l of the first field of the family that has one.
const Series& leading_series(const ModeSystem& system) {
  for (const int field : system.sector().fields) {
    for (const Series& series : system.layout().series()) {
      if (series.field == field && series.l == system.sector().l && series.size > 1) {
        return series;
      }
    }
  }
  throw std::invalid_argument("no field has the mode's multipole");
}

/// Of the Jacobian with its columns scaled to unit norm, as the pseudo-inverse solver measures it.
int rank_deficit(const ModeSystem& system, const Eigenpair& last) {
  const SingleThreadedBlas blas;
  const Vector v = system.layout().pack(last.expansion, system.contour());
  const GridOperator op = system.at(last.omega);
  const Jacobian jacobian(op, frequency_derivative(system, last.omega, v), pin_for(system, v));
  Matrix matrix = jacobian.dense();
  for (Eigen::Index k = 0; k < matrix.cols(); ++k) {
    matrix.col(k).normalize();
  }
  // The triangle has the same singular values, and is far cheaper to pivot.
  const Matrix triangle = householder_triangle(std::move(matrix)).triangularView<Eigen::Upper>();
  return jacobian.columns() - pseudo_inverse_times(triangle, Vector::Zero(triangle.rows())).rank;
}

}  // namespace

std::vector<Resolution> ladder_resolutions(const DiagnosticsRequest& request, Resolution own) {
  std::vector<Resolution> resolutions;
  for (const int order : request.orders) {
    resolutions.push_back({order, order});
  }
  constexpr int parts = 8;
  for (int part = 3; part <= parts && request.orders.empty(); ++part) {
    const Resolution next{(own.radial_degree * part + parts - 1) / parts,
                          (own.angular_width * part + parts - 1) / parts};
    if (resolutions.empty() || next != resolutions.back()) {
      resolutions.push_back(next);
    }
  }
  return resolutions;
}

SolveRecord solve_from_cold(const ModeSystem& system, Complex omega,
                            const DiagnosticsRequest& request) {
  const Series& leading = leading_series(system);
  Eigenpair start;
  start.omega = request.start_offset ? omega + *request.start_offset
                                     : Complex(two_digits(omega.real()), two_digits(omega.imag()));
  start.expansion = {system.contour(), {{leading.field, leading.l, {1.0}}}};
  NewtonResult result = solve_by_newton(system, start, {.precision = 1e-14});
  if (request.rank && std::isfinite(result.record.residuals.back())) {
    result.record.rank_deficit = rank_deficit(system, result);
  }
  return result.record;
}

}  // namespace carillon
