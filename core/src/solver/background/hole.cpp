#include "background/hole.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "background/background_newton.hpp"

namespace carillon {
namespace {

constexpr Resolution coarsest{8, 0};
constexpr int most_unknowns = 5000;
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
  return std::ranges::all_of(values,
                             [&](Complex value) { return std::abs(value.imag()) < allowed; });
}

Complex fitting_scale(const Background& background) {
  return better_scale(centred_on(background.expansion, 0, 0.5));
}

/// Moves to the resolution and the scale that should reach the accuracy. False if they do not fit.
bool raise_resolution(const BackgroundEquations& equations, double accuracy,
                      Background& background) {
  auto [radial, angular] = tails(background.expansion, 0, 1);
  // The worse truncation leaves a floor under the series in the other direction, and hides its end.
  if (radial.size < angular.size / 5) {
    radial = {radial.size / 30, std::min(radial.ratio, 0.4)};
  } else if (angular.size < radial.size) {
    angular.size /= 10;
  }
  Resolution& next = background.resolution;
  next.radial_degree += degrees_to_add(radial, accuracy, next.radial_degree);
  next.angular_width += (degrees_to_add(angular, accuracy, next.angular_width) + 1) / 2 * 2;
  background.expansion = rescaled(background.expansion, fitting_scale(background));
  return next.radial_degree <= limits::radial_degree &&
         background_unknowns(equations, next) <=
             (accuracy < 1e-5 ? most_unknowns : most_unknowns / 3);
}

/// `hole` with a solved background, taken to finer resolutions for as long as that helps.
Hole resolved(Hole hole, const BackgroundEquations& equations, Background background,
              double accuracy) {
  hole.truncation = truncation_of(background);
  for (bool helped = true; helped && hole.truncation > accuracy;) {
    Background finer = background;
    if (!raise_resolution(equations, accuracy, finer) ||
        !relax_background(equations, hole.values, accuracy / 10, finer)) {
      break;
    }
    const double truncation = truncation_of(finer);
    helped = truncation < hole.truncation / 2;
    if (truncation < hole.truncation) {
      background = std::move(finer);
      hole.truncation = truncation;
    }
  }
  if (!is_real(background, hole.truncation)) {
    throw NoBackground();
  }
  hole.black_hole.reset();
  hole.background = std::make_shared<Background>(std::move(background));
  hole.black_hole = hole.model->black_hole(hole.values, hole.background.get());
  return hole;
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
  const BackgroundEquations* equations = unknown_background(*hole.model);
  if (equations == nullptr) {
    hole.black_hole = hole.model->black_hole(values, nullptr);
    return hole;
  }
  // The singularities lie between the inner horizon and r = 0.
  const Horizon horizon = near.horizon();
  const Complex scale = std::polar(std::sqrt(horizon.clearance * horizon.radius), near.angle);
  Background background = first_iterate(*equations, values, near.background.get(), scale);
  const double length = std::min(std::abs(fitting_scale(background)), 1.2 * std::abs(scale));
  background.expansion = rescaled(background.expansion, std::polar(length, near.angle));
  // A hole that does not turn is taken to be spherical.
  if (background.resolution.angular_width == 0 &&
      hole.model->black_hole(values, &background)->background().horizon().angular_velocity != 0) {
    background.resolution.angular_width = 2;
  }
  accuracy = std::max(accuracy, rounding);
  // A closed form says nothing of the resolution that its neighbour needs.
  for (int attempts = near.background ? 1 : 3; attempts > 0; --attempts) {
    if (Background solved = background;
        relax_background(*equations, values, accuracy / 10, solved)) {
      return resolved(std::move(hole), *equations, std::move(solved), accuracy);
    }
    background.resolution.radial_degree += 8;
    background.resolution.angular_width *= 3;
  }
  throw NoBackground();
}

Hole sharpened(const Hole& hole, double accuracy) {
  accuracy = std::max(accuracy, rounding);
  if (hole.truncation <= accuracy) {
    return hole;
  }
  return resolved(hole, *unknown_background(*hole.model), *hole.background, accuracy);
}

std::optional<Hole> solved_again(const Hole& hole) {
  const BackgroundEquations& equations = *unknown_background(*hole.model);
  Background other = *hole.background;
  other.resolution.radial_degree += 4;
  other.resolution.angular_width += other.resolution.angular_width > 0 ? 4 : 0;
  if (background_unknowns(equations, other.resolution) > most_unknowns ||
      !relax_background(equations, hole.values, rounding, other)) {
    return std::nullopt;
  }
  return resolved(hole, equations, std::move(other), std::numeric_limits<double>::infinity());
}

}  // namespace carillon
