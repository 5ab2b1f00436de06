#include "background/background_newton.hpp"

#include <algorithm>
#include <limits>

#include "algebra/least_squares.hpp"
#include "background/background_system.hpp"
#include "newton/jacobian.hpp"

namespace carillon {
namespace {

/// From a good start, Newton's method needs four.
constexpr int most_steps = 12;
/// Of each least-squares solve. It is also the fastest rate at which steps can shrink.
constexpr double step_accuracy = 1e-4;
/// Steps that shrink more slowly have diverged, unless they are as small as rounding.
constexpr double slowest_contraction = 0.7;
constexpr double rounding_step = 1e-8;
/// The second step over the square of the first, at the most.
constexpr double nonlinearity = 100;
/// A hole's only stated error is its truncation, so the iteration may leave just this share of it.
constexpr double share_of_truncation = 0.1;

/// Added to a resolution, it gives a grid with none of the same points.
constexpr Resolution off_grid{3, 4};

/// The step of the difference in a parameter that is solved for. It only sets the rate.
constexpr double parameter_step = 1e-6;
/// Near a branch point that parameter is a small part of each step, and must still be right.
constexpr double held_step_accuracy = 1e-7;

std::optional<Pin> pin_of(const Background& background, const Collocation& collocation) {
  for (const Series& series : collocation.layout.series()) {
    if (background.held && series.field == background.held->field &&
        series.l == background.held->l) {
      const std::vector<Complex> table = collocation.basis.polynomials(1.0, series.size);
      return Pin{series, Eigen::Map<const Vector>(table.data(), series.size)};
    }
  }
  return std::nullopt;
}

/// With one more column if a parameter is solved for. A plugin takes only real parameters, so the
/// imaginary part of that one enters to first order.
std::optional<BackgroundSystem::Linearized> linearized(BackgroundSystem& system,
                                                       ParameterValues values,
                                                       const Background& background) {
  if (!background.held) {
    return system.linearize(values, background);
  }
  const std::size_t parameter = background.held->parameter;
  const Complex value =
      background.held->meets_parameter ? values[parameter] : background.held->value;
  values[parameter] = value.real();
  auto linear = system.linearize(values, background);
  if (linear) {
    values[parameter] += parameter_step;
    const Vector slope = (system.residual(values, background) - linear->residual) / parameter_step;
    linear->border.conservativeResize(Eigen::NoChange, linear->border.cols() + 1);
    linear->border.rightCols(1) = slope;
    linear->residual += Complex(0, value.imag()) * slope;
  }
  return linear;
}

/// The changes of the coefficients, of the constants, and of a parameter that is solved for.
Vector newton_step(LeastSquares& least_squares, const BackgroundSystem::Linearized& linear,
                   const Background& background) {
  const std::optional<Pin> pin = pin_of(background, linear.op.collocation());
  const Jacobian jacobian(linear.op, linear.border, pin);
  const auto undoing = [&](const Vector& residual) {
    Vector step = least_squares.step(jacobian, residual, pin ? held_step_accuracy : step_accuracy);
    step.head(linear.op.columns()) = jacobian.coefficients(step);
    return step;
  };
  Vector step = undoing(linear.residual);
  if (pin && background.held.value().meets_parameter) {
    const Vector raise = Vector::Unit(step.size(), pin->series.offset);
    const Vector along = raise + undoing(linear.op.apply(raise.head(linear.op.columns())));
    step -= step[step.size() - 1] / along[step.size() - 1] * along;
  }
  return step;
}

}  // namespace

int background_unknowns(const BackgroundEquations& equations, Resolution resolution) {
  return background_layout(equations, resolution).size();
}

bool relax_background(const BackgroundEquations& equations, const ParameterValues& values,
                      double precision, Background& background) {
  const Contour contour = background.expansion.contour;
  BackgroundSystem system(equations, background.resolution, contour);
  const Layout& layout = system.collocation().layout;
  Vector coefficients = layout.pack(background.expansion, contour);
  background.expansion = layout.unpack(coefficients, contour);
  LeastSquares least_squares(LinearSolver::iterative, coupled_multipoles);

  double previous = std::numeric_limits<double>::infinity();
  for (int count = 0; count < most_steps; ++count) {
    const auto linear = linearized(system, values, background);
    if (!linear) {
      return false;
    }
    const Vector step = newton_step(least_squares, *linear, background);
    const double size = step.norm();
    const double contraction = size / previous;
    if (!(contraction < slowest_contraction)) {
      if (size < rounding_step || !least_squares.give_up_band()) {
        return size < rounding_step;
      }
      // The band may have hidden a weak direction from the last step.
      previous = std::numeric_limits<double>::infinity();
      continue;
    }
    coefficients += step.head(layout.size());
    background.expansion = layout.unpack(coefficients, contour);
    for (int k = 0; k < std::ssize(background.constants); ++k) {
      background.constants[k] += step[layout.size() + k];
    }
    if (background.held) {
      HeldSeries& held = *background.held;
      held.value =
          held.meets_parameter ? values[held.parameter] : held.value + step[step.size() - 1];
    }
    // Convergence is quadratic, but for what the inexact step leaves.
    const double left =
        size *
        std::min(1.0, std::max(step_accuracy, count > 0 ? contraction : nonlinearity * size));
    if (left < std::min(precision, share_of_truncation *
                                       std::max(truncation_of(background), least_truncation))) {
      return true;
    }
    previous = size;
  }
  return false;
}

double residual_off_grid(const BackgroundEquations& equations, const ParameterValues& values,
                         const Background& background) {
  const Resolution other{background.resolution.radial_degree + off_grid.radial_degree,
                         background.resolution.angular_width + off_grid.angular_width};
  BackgroundSystem system(equations, other, background.expansion.contour);
  const auto linear = system.linearize(values, background);
  if (!linear) {
    return std::numeric_limits<double>::infinity();
  }
  const Collocation& c = system.collocation();
  double largest = 0;
  for (int row = 0; row < c.rows(); ++row) {
    const double weight = c.chi.weights[row / c.radial_points() % c.angular_points()];
    largest = std::max(largest, std::abs(linear->residual[row]) / std::sqrt(weight));
  }
  return largest;
}

}  // namespace carillon
