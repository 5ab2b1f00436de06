#include "newton/mode_newton.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "newton/mode_step.hpp"

namespace carillon {
namespace {

/// Radial truncation leaves a residual that oscillates from point to point; angular truncation
/// leaves one that is smooth in radius.
double radial_share(const Collocation& collocation, const Vector& residual) {
  const int points = collocation.radial_points();
  const Eigen::Map<const Matrix> lines(residual.data(), points, residual.size() / points);
  double power = 0;
  for (int n = points - std::max(3, points / 5); n < points; ++n) {
    Eigen::VectorXd wave(points);
    for (int i = 0; i < points; ++i) {
      wave[i] = std::cos(n * std::acos(collocation.z[i]));
    }
    power += wave.normalized().transpose().lazyProduct(lines).squaredNorm();
  }
  return power > 0 ? std::min(1.0, power / residual.squaredNorm()) : 1;
}

}  // namespace

NewtonResult solve_by_newton(const ModeSystem& system, const Eigenpair& start,
                             const NewtonOptions& options) {
  NewtonResult result;
  result.omega = start.omega;
  result.record.resolution = system.resolution();
  Vector v = system.layout().pack(start.expansion, system.scale()).normalized();
  ModeStepper stepper(system, v, options.method);

  double previous = std::numeric_limits<double>::infinity();
  bool diverging = false;
  for (int count = 0;; ++count) {
    const GridOperator op = system.at(result.omega);
    result.residual = op.apply(v).norm() / v.norm();
    result.record.rows = op.rows();
    result.record.omegas.push_back(result.omega);
    result.record.residuals.push_back(result.residual);
    if (!std::isfinite(result.residual) || std::abs(result.omega - start.omega) > options.reach) {
      result.converged = false;
      break;
    }
    if (result.converged) {
      // The last step leaves a residual of second order, which would pass for truncation.
      const Vector residual = stepper.relax(op, v);
      result.residual = residual.norm() / v.norm();
      result.record.residuals.back() = result.residual;
      result.radial_share = radial_share(op.collocation(), residual);
      break;
    }
    if (count == options.most_steps || diverging) {
      break;
    }

    const auto found = stepper.step(op, result.omega, v);
    if (!found || !std::isfinite(std::abs(found->omega))) {
      break;
    }
    const ModeStep& step = *found;
    const double moved = std::abs(step.omega);
    result.sensitivity = step.sensitivity * v.norm();
    v += step.coefficients;
    result.omega += step.omega;

    // Steps shrink with the part of omega that the residual leaves open, over the distance to the
    // next root. After the first, the rate can be measured.
    const double open = step.sensitivity * step.residual;
    const double rate = count > 0 ? moved / previous : 1e-3 + 20 * open / options.reach;
    constexpr double rounding = 1e-11;
    const bool at_rounding = count > 0 && rate > 0.5 && moved < rounding * result.sensitivity;
    result.unrest = moved * (rate < 0.5 ? 2 * rate : 1);
    result.converged = result.unrest < options.precision || at_rounding;
    diverging = count > 1 && rate > 1;
    previous = moved;
  }
  result.expansion = system.layout().unpack(v.normalized(), system.scale());
  result.record.unknowns = static_cast<int>(v.size());
  result.record.rank_deficit = stepper.rank_deficit();
  return result;
}

}  // namespace carillon
