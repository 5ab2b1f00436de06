#include "newton/mode_newton.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "algebra/work.hpp"
#include "newton/mode_step.hpp"

namespace carillon {
namespace {

/// The rate at which steps shrink is unknown after the first. It is taken to be this, plus this
/// multiple of the part of omega that the residual leaves open, over the distance to the next root.
constexpr double best_rate = 1e-3;
constexpr double rate_for_open_part = 20;
/// Steps that shrink more slowly than this say nothing about what is left.
constexpr double slow_rate = 0.5;
/// Times the sensitivity: steps that stop shrinking below this are rounding.
constexpr double rounding_step = 1e-11;

std::vector<double> open_by_distance(const Collocation& collocation, const Vector& residual,
                                     const Vector& influence) {
  const int points = collocation.radial_points();
  const int furthest = std::ranges::max(collocation.tests, {}, &AngularTest::distance).distance;
  std::vector<double> of_residual(furthest + 1);
  std::vector<double> of_influence(furthest + 1);
  for (int h = 0; h < std::ssize(collocation.tests); ++h) {
    const int distance = collocation.tests[h].distance;
    of_residual[distance] += residual.segment(h * points, points).squaredNorm();
    of_influence[distance] += influence.segment(h * points, points).squaredNorm();
  }
  std::ranges::transform(of_residual, of_influence, of_residual.begin(),
                         [](double a, double b) { return std::sqrt(a * b); });
  return of_residual;
}

}  // namespace

NewtonResult solve_by_newton(const ModeSystem& system, const Eigenpair& start,
                             const NewtonOptions& options) {
  const WorkMeter meter;
  NewtonResult result;
  result.omega = start.omega;
  result.record.resolution = system.resolution();
  result.outer_rounding = system.outer_rounding();
  Vector v = system.layout().pack(start.expansion, system.contour()).normalized();
  ModeStepper stepper(system, v, options.method);

  double previous = std::numeric_limits<double>::infinity();
  bool diverging = false;
  Vector influence;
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
      result.open_by_distance = open_by_distance(op.collocation(), residual, influence);
      result.square_in_angle = op.collocation().tests.size() <= system.layout().series().size();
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
    influence = step.influence;
    v += step.coefficients;
    result.omega += step.omega;
    stepper.note_move(moved);

    const double open = step.sensitivity * step.residual;
    const double rate =
        count > 0 ? moved / previous : best_rate + rate_for_open_part * open / options.reach;
    const bool at_rounding =
        count > 0 && rate > slow_rate && moved < rounding_step * result.sensitivity;
    // The sum of the steps to come.
    result.unrest = moved * std::min(rate / slow_rate, 1.0);
    result.converged = result.unrest < options.precision || at_rounding;
    diverging = count > 1 && rate > 1;
    previous = moved;
  }
  result.expansion = system.layout().unpack(v.normalized(), system.contour());
  result.record.unknowns = static_cast<int>(v.size());
  result.record.rank_deficit = stepper.rank_deficit();
  result.work = meter.spent();
  return result;
}

}  // namespace carillon
