#include "background/hole.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "background/background_newton.hpp"

namespace carillon {
namespace {

constexpr Resolution coarsest{8, 2};
constexpr int most_unknowns = 4000;
constexpr double rounding = 1e-13;

const BackgroundEquations* unknown_background(const Model& model) {
  const auto* equations = model.find<BackgroundEquations>();
  return equations != nullptr && !equations->functions().empty() ? equations : nullptr;
}

/// Takes over what the nearby hole has under the same names; the rest starts from zero.
Background first_iterate(const BackgroundEquations& equations, const ParameterValues& values,
                         const Background* near, Complex default_scale) {
  Background start;
  for (const BackgroundFunction& function : equations.functions()) {
    start.function_names.push_back(function.name);
  }
  start.guessed_constants = equations.constants(values);
  start.constants.assign(start.guessed_constants.begin(), start.guessed_constants.end());
  start.resolution = near != nullptr ? near->resolution : coarsest;
  start.expansion.scale = near != nullptr ? near->expansion.scale : default_scale;
  if (near == nullptr) {
    return start;
  }
  for (RadialSeries series : near->expansion.series) {
    const auto found = std::ranges::find(start.function_names, near->function_names[series.field]);
    series.field = static_cast<int>(found - start.function_names.begin());
    start.expansion.series.push_back(std::move(series));
  }
  for (std::size_t k = 0; k < std::min(start.constants.size(), near->constants.size()); ++k) {
    start.constants[k] += near->constants[k] - near->guessed_constants[k];
  }
  return start;
}

int degrees_to_add(const Tail& tail, double accuracy, int present) {
  if (tail.size <= accuracy) {
    return 0;
  }
  const double needed = std::log(accuracy / tail.size) / std::log(std::clamp(tail.ratio, 0.1, 0.9));
  return std::clamp(static_cast<int>(std::ceil(needed)) + 1, 2, std::max(8, present));
}

/// Past the end of a branch, a solve on a complex contour can find a complex metric.
bool is_real(const Background& background, double truncation) {
  const std::array<Complex, 1> horizon{0.0};
  const std::array<double, 2> chi{0.3, 0.8};
  std::vector<Complex> values = background.constants;
  for (int k = 0; k < std::ssize(background.function_names); ++k) {
    values.resize(values.size() + chi.size());
    background.sample(k, {}, {horizon, chi}, std::span(values).last(chi.size()));
  }
  const double allowed = 1e-8 + 100 * truncation;
  return std::ranges::all_of(values, [&](Complex value) { return std::abs(value.imag()) < allowed; });
}

/// Returns the truncation reached.
double solve_adaptively(const BackgroundEquations& equations, const ParameterValues& values,
                        double accuracy, Background& background) {
  accuracy = std::max(accuracy, rounding);
  Background best;
  double reached = std::numeric_limits<double>::infinity();
  while (relax_background(equations, values, accuracy / 10, background)) {
    const Tails tail = tails(background.expansion, 0, 1);
    const double truncation = std::max(tail.radial.size, tail.angular.size);
    if (getenv("TRACE")) fprintf(stderr, "    bg N=%d W=%d L=%.2f tails %.1e %.1e (%.2f %.2f) want %.0e\n", background.resolution.radial_degree, background.resolution.angular_width, std::abs(background.expansion.scale), tail.radial.size, tail.angular.size, tail.radial.ratio, tail.angular.ratio, accuracy);
    const bool helped = truncation < reached / 2;
    if (truncation < reached) {
      best = background;
      reached = truncation;
    }
    Resolution& next = background.resolution;
    next.radial_degree += degrees_to_add(tail.radial, accuracy, next.radial_degree);
    next.angular_width += (degrees_to_add(tail.angular, accuracy, next.angular_width) + 1) / 2 * 2;
    if (truncation <= accuracy || !helped || next.radial_degree > limits::radial_degree ||
        background_unknowns(equations, next) > most_unknowns) {
      break;
    }
    background.expansion = rescaled(background.expansion, better_scale(background.expansion));
  }
  if (!std::isfinite(reached) || !is_real(best, reached)) {
    throw NoBackground();
  }
  background = std::move(best);
  return reached;
}

}  // namespace

Hole hole_at_origin(const Theory& theory, const ParameterValues& origin, double angle) {
  Hole hole{theory.model(origin), origin, nullptr, nullptr, angle};
  if (const BackgroundEquations* equations = unknown_background(*hole.model)) {
    hole.background = std::make_shared<Background>(
        first_iterate(*equations, origin, nullptr, std::polar(1.0, angle)));
  }
  hole.black_hole = hole.model->black_hole(origin, hole.background.get());
  return hole;
}

Hole neighbouring_hole(const Hole& near, std::shared_ptr<const Model> model,
                       const ParameterValues& values, double accuracy) {
  Hole hole{std::move(model), values, nullptr, nullptr, near.angle};
  if (const BackgroundEquations* equations = unknown_background(*hole.model)) {
    // The singularities lie between the inner horizon and r = 0.
    const Horizon horizon = near.horizon();
    const Complex scale = std::polar(std::sqrt(horizon.clearance * horizon.radius), near.angle);
    Background background = first_iterate(*equations, values, near.background.get(), scale);
    const double length = std::min(std::abs(background.expansion.scale), 1.2 * std::abs(scale));
    background.expansion = rescaled(background.expansion, std::polar(length, near.angle));
    hole.truncation = solve_adaptively(*equations, values, accuracy, background);
    hole.background = std::make_shared<Background>(std::move(background));
  }
  hole.black_hole = hole.model->black_hole(values, hole.background.get());
  return hole;
}

Hole sharpened(const Hole& hole, double accuracy) {
  return hole.truncation <= std::max(accuracy, rounding)
             ? hole
             : neighbouring_hole(hole, hole.model, hole.values, accuracy);
}

}  // namespace carillon
