#include "shift/hole_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "algebra/least_squares.hpp"
#include "background/background_newton.hpp"
#include "background/background_system.hpp"
#include "background/hole_resolution.hpp"
#include "discrete/metric_scales.hpp"
#include "newton/jacobian.hpp"

namespace carillon {
namespace {

/// Unknown functions below this size are zero, but for rounding.
constexpr double rounding_size = 1e-9;
/// The cosine that each solve leaves between its remainder and the range of J, as a banded factor
/// measures it. That may see a weak direction ten times too faintly.
constexpr double orthogonality = 1e-4;
/// A solve of this size takes some ten seconds.
constexpr int most_unknowns = 5000;
/// The least width of a hole that is not spherical.
constexpr int least_width = 2;

/// A finer solve has helped if it leaves this share of the truncation, or of the misfit.
constexpr double helpful_gain = 0.5;
/// The misfit that shows the equations to be solved, and one that shows they are not, once it has
/// stopped falling.
constexpr double convincing_misfit = 1e-5;
constexpr double damning_misfit = 1e-4;
/// A closed form leaves this in a Taylor coefficient at the most, beside its linearised equations.
constexpr double closed_form_misfit = 1e-7;

[[noreturn]] void refuse(const Ray& ray) {
  throw std::runtime_error(fmt::format(
      "the background does not solve the field equations once {} is on, so there is no shift. The "
      "theory deforms the hole, which must then be solved for; `carillon check` shows where",
      ray.names()));
}

Tail worse(const Tail& a, const Tail& b) { return a.size > b.size ? a : b; }

double size_of(const ContourSeries& fields) {
  return std::sqrt(std::abs(inner_product(fields, fields)));
}

/// The largest coefficient of the linearised equation of that name, or 1 if there is none.
double size_of_equation(const LinearizedEquations& linear, const std::string& name,
                        std::span<const Complex> coefficients) {
  const std::size_t points = coefficients.size() / linear.terms().size();
  double size = 0;
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    if (linear.names().at(linear.terms()[k / points].equation) == name) {
      size = std::max(size, std::abs(coefficients[k]));
    }
  }
  return size > 0 ? size : 1;
}

}  // namespace

HoleSeries::HoleSeries(Ray ray, const Hole& start, const Contour& contour, Resolution resolution,
                       double accuracy)
    : ray_(std::move(ray)),
      centre_(neighbouring_hole(start, ray_.model(), start.values, accuracy)),
      step_(Stencil::natural_step(ray_.order())),
      truncation_(centre_.truncation) {
  const auto* equations = ray_.model()->find<BackgroundEquations>();
  if (!centre_.background) {
    if (equations != nullptr) {
      require_solution(*equations);
    }
    return;
  }
  starts_closed_ = size_of(centre_.background->expansion) < rounding_size;
  if (starts_closed_) {
    Background empty = *centre_.background;
    empty.expansion = {contour, {}};
    centre_.background = std::make_shared<Background>(std::move(empty));
    centre_.truncation = truncation_ = 0;
    centre_ = at(0);
    // A mode's frequency errs by the square of the multipoles left out, and a hole by their size.
    resolution.angular_width *= 2;
  } else {
    resolution = centre_.background->resolution;
  }
  const bool spherical = is_spherical(centre_.black_hole->background()) &&
                         is_spherical(at(step_).black_hole->background());
  resolution.angular_width =
      spherical ? 0 : std::max(least_width, resolution.angular_width / 2 * 2);
  resolve(*equations, resolution, std::max(accuracy, least_truncation));
}

Background HoleSeries::sum(double t) const {
  Background whole = *centre_.background;
  double power = 1;
  for (const Background& term : terms_) {
    power *= t;
    accumulate(whole.expansion, power, term.expansion);
    for (std::size_t k = 0; k < whole.constants.size(); ++k) {
      whole.constants[k] += power * term.constants[k];
    }
  }
  return whole;
}

Hole HoleSeries::at(double t) const {
  Hole hole = centre_;
  hole.values = ray_.at(t);
  hole.black_hole.reset();
  if (hole.background) {
    hole.background = std::make_shared<Background>(sum(t));
  }
  hole.black_hole = black_hole_of(*hole.model, hole.values, hole.background.get());
  return hole;
}

void HoleSeries::require_solution(const BackgroundEquations& equations) const {
  static constexpr std::array<Complex, 2> heights{{{0.37, 0.11}, {0.83, 0.29}}};
  static constexpr std::array latitudes{0.27, -0.74};
  const Grid grid{heights, latitudes};
  const auto points = static_cast<Eigen::Index>(grid.size());
  const auto residuals = [&](double t) {
    Vector values(std::ssize(equations.names()) * points);
    equations.evaluate(ray_.at(t), nullptr, grid, {values.data(), values.data() + values.size()},
                       {});
    return values;
  };
  const Stencil stencil = ray_.stencil(step_);
  std::vector<Vector> changes;
  const Vector origin = residuals(0);
  for (const double t : stencil.nodes()) {
    changes.emplace_back(residuals(t) - origin);
  }
  const LinearizedEquations& linear = centre_.black_hole->equations();
  std::vector<Complex> coefficients(linear.terms().size() * grid.size());
  linear.coefficients(grid, coefficients);
  for (int order = 1; order <= ray_.order(); ++order) {
    const Vector violation = stencil.coefficient(order, changes);
    for (Eigen::Index e = 0; e < std::ssize(equations.names()); ++e) {
      if (!(violation.segment(e * points, points).norm() <
            closed_form_misfit * size_of_equation(linear, equations.names()[e], coefficients))) {
        refuse(ray_);
      }
    }
  }
}

void HoleSeries::resolve(const BackgroundEquations& equations, Resolution resolution,
                         double accuracy) {
  const auto size = [](const Quality& of) { return worse(of.tails.radial, of.tails.angular).size; };
  Quality quality = solve(equations, resolution);
  while (size(quality) > accuracy || quality.misfit > std::max(accuracy, convincing_misfit)) {
    resolution = finer_for_hole(resolution, quality.tails,
                                std::min(accuracy, helpful_gain * helpful_gain * size(quality)));
    if (resolution.radial_degree > limits::radial_degree ||
        background_unknowns(equations, resolution) > most_unknowns) {
      break;
    }
    const Quality coarse = std::exchange(quality, solve(equations, resolution));
    if (quality.misfit > helpful_gain * coarse.misfit && quality.misfit > damning_misfit) {
      refuse(ray_);
    }
    if (size(quality) > helpful_gain * size(coarse) &&
        quality.misfit > helpful_gain * coarse.misfit) {
      break;
    }
  }
  truncation_ += size(quality);
}

HoleSeries::Quality HoleSeries::solve(const BackgroundEquations& equations, Resolution resolution) {
  const Contour contour = centre_.background->expansion.contour;
  BackgroundSystem system(equations, resolution, contour);
  const auto linear = system.linearize(centre_.values, *centre_.background);
  if (!linear) {
    throw NoBackground();
  }
  const Layout& layout = system.collocation().layout;
  const Jacobian jacobian(linear->op, linear->border);
  LeastSquares least_squares(LinearSolver::iterative, coupled_multipoles);
  const Horizon horizon = centre_.horizon();

  Quality quality;
  terms_.clear();
  for (int order = 1; order <= ray_.order(); ++order) {
    const Stencil stencil = ray_.stencil(step_);
    std::vector<Vector> changes;
    for (const double t : stencil.nodes()) {
      changes.emplace_back(system.residual(ray_.at(t), sum(t)) - linear->residual);
    }
    const Vector source = stencil.coefficient(order, changes);
    if (!source.allFinite()) {
      throw std::runtime_error(
          fmt::format("the equations of the hole are not finite at small {}", ray_.names()));
    }
    const Projection solved = least_squares.project(jacobian, source, orthogonality);
    Background& term = terms_.emplace_back();
    term.expansion = layout.unpack(solved.step.head(layout.size()), contour);
    term.constants.assign(solved.step.begin() + layout.size(), solved.step.end());

    const Tails own = tails(term.expansion, 0, 1);
    quality = {{worse(own.radial, quality.tails.radial), worse(own.angular, quality.tails.angular)},
               std::max(quality.misfit, solved.remainder.norm() / (1 + source.norm()))};
    const double scale = std::pow(horizon.clearance / solved.step.norm(), 1.0 / order);
    step_ = std::min(step_, scale * Stencil::natural_step(ray_.order()));
  }
  centre_.tracer({.stage = "hole",
                  .point = centre_.values,
                  .resolution = resolution,
                  .contour = contour,
                  .residual = worse(quality.tails.radial, quality.tails.angular).size,
                  .decision = fmt::format("expanded in {}, with misfit {:.1e}", ray_.names(),
                                          quality.misfit)});
  return quality;
}

}  // namespace carillon
