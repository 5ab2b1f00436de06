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

/// The factor couples each multipole to so many on either side. The rest costs a few iterations.
constexpr int coupled_multipoles = 2;

/// Added to a resolution, it gives a grid with none of the same points.
constexpr Resolution off_grid{3, 4};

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
    const auto linear = system.linearize(values, background);
    if (!linear) {
      return false;
    }
    const Vector step =
        least_squares.step(Jacobian(linear->op, linear->border), linear->residual, step_accuracy);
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
