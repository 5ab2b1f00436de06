#include "newton/mode_step.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace carillon {
namespace {

/// The cosine left between a remainder and the range of A. The step errs by its square.
constexpr double orthogonality = 1e-3;

/// A shifted factor is blind to the directions of A that are weaker than this, and scales their
/// gradient down in proportion. The smaller c is, the weaker they are, and the cosine asked for
/// falls with it, down to what rounding allows.
constexpr double weakest_seen = 1e-5;
constexpr double least_orthogonality = 1e-7;
/// With a smaller c, rounding in the rows could move omega by the spacing of the overtones.
constexpr double faintest = 1e-13;

/// An old factor seldom serves further from its frequency than this. Once one has been given up,
/// its successor is tried within this share of that distance.
constexpr double first_range_of_factor = 1.5e-3;
constexpr double range_after_failure = 0.2;

/// Where the pin goes, in z, if the series vanish on the horizon.
constexpr double pin_off_horizon = 0.5;
/// A bound state may all but vanish there too, and is held where it is largest, out to its size.
constexpr std::array pins_in_cloud{0.0, -0.3, -0.55, -0.75};
/// For each multipole away from l. The outer series carry the truncation error, and are poor pins.
constexpr double pin_discount = 0.1;

/// The step of the difference in omega, over |omega| within these bounds. It is long because
/// rounding must stay far below c.
constexpr double difference_step = 2e-3;
constexpr double least_frequency_scale = 1e-3;

/// With the size of the value that it holds.
std::pair<Pin, double> pin_at(const ModeSystem& system, const Vector& v, double z) {
  const std::vector<Complex> table =
      RadialBasis(system.contour()).polynomials(z, system.layout().longest_series());
  const Vector basis = Eigen::Map<const Vector>(table.data(), std::ssize(table));
  const auto size = [&](const Series& each) {
    return std::abs(basis.head(each.size).dot(v.segment(each.offset, each.size))) *
           std::pow(pin_discount, std::abs(each.l - system.sector().l));
  };
  const Series series = std::ranges::max(system.layout().series(), {}, size);
  return {{series, basis.head(series.size)}, size(series)};
}

}  // namespace

// Far away the equations hold the fields only loosely, so a normalisation there would let the mode
// itself shrink. An extra power at the horizon makes the series vanish on it.
Pin pin_for(const ModeSystem& system, const Vector& v) {
  const bool vanishes = std::ranges::any_of(system.sector().extra_horizon_powers,
                                            [](int power) { return power > 0; });
  if (!system.sector().is_bound) {
    return pin_at(system, v, vanishes ? pin_off_horizon : 1.0).first;
  }
  std::pair<Pin, double> best = pin_at(system, v, pin_off_horizon);
  for (const double z : pins_in_cloud) {
    std::pair<Pin, double> other = pin_at(system, v, z);
    best = other.second > best.second ? std::move(other) : std::move(best);
  }
  return best.first;
}

// A central difference serves any analytic dependence on omega, and is exact for a quadratic one.
Vector frequency_derivative(const ModeSystem& system, Complex omega, const Vector& coefficients) {
  const double h = difference_step * std::clamp(std::abs(omega), least_frequency_scale, 1.0);
  return (system.at(omega + h).apply(coefficients) - system.at(omega - h).apply(coefficients)) /
         (2 * h);
}

ModeStepper::ModeStepper(const ModeSystem& system, const Vector& like, LinearSolver method)
    : system_(&system),
      pin_(pin_for(system, like)),
      method_(method),
      projector_(method == LinearSolver::qr ? method : LinearSolver::iterative),
      tangent_(Vector::Zero(like.size())),
      orthogonality_(orthogonality),
      range_of_factor_(first_range_of_factor) {}

void ModeStepper::note_move(double distance) {
  drift_ += distance;
  if (drift_ > range_of_factor_) {
    projector_.discard_factor();
  }
}

Projection ModeStepper::project(const Jacobian& jacobian, const Vector& values) {
  const int before = projector_.factorisations();
  Projection projection = projector_.project(jacobian, values, orthogonality_);
  if (projector_.factorisations() > before && drift_ > 0) {
    range_of_factor_ = std::min(range_of_factor_, range_after_failure * drift_);
    drift_ = 0;
  }
  return projection;
}

Vector ModeStepper::relax(const GridOperator& op, Vector& v) {
  const Jacobian jacobian(op, pin_);
  Projection projection = project(jacobian, op.apply(v));
  v += jacobian.coefficients(projection.step);
  return std::move(projection.remainder);
}

std::optional<ModeStep> ModeStepper::step(const GridOperator& op, Complex omega, Vector& v) {
  const Vector residual = relax(op, v);
  const Jacobian jacobian(op, pin_);
  const Vector b = frequency_derivative(*system_, omega, v);
  const auto [change, c, complete] = project(jacobian, b + op.apply(tangent_));
  if (!complete || !(c.norm() > faintest)) {
    return std::nullopt;
  }
  tangent_ += jacobian.coefficients(change);
  const double needed = std::max(orthogonality * c.norm() / weakest_seen, least_orthogonality);
  if (orthogonality_ > 2 * needed) {
    orthogonality_ = needed;
    return step(op, omega, v);
  }

  const Complex domega = -c.dot(residual) / c.squaredNorm();
  ModeStep result{domega * tangent_, domega, 1 / c.norm(), residual.norm(), c / c.squaredNorm()};
  if (method_ == LinearSolver::pseudo_inverse) {
    const Jacobian bordered(op, b, pin_);
    const Vector whole = dense_.step(bordered, op.apply(v), 0);
    result.coefficients = bordered.coefficients(whole);
    result.omega = whole[v.size()];
  }
  return result;
}

}  // namespace carillon
