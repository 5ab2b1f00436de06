#include "shift/effective.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "carillon/interface/effective_couplings.hpp"
#include "shift/hole_series.hpp"

namespace carillon {
namespace {

/// Where the series of the hole start: the least that shows a rate of decay.
constexpr Resolution coarsest{10, 2};
/// The two expansions aim at these shares of the tolerance, and the second has a shorter step.
constexpr double first_share = 1e-2;
constexpr double second_share = 1e-4;
constexpr double second_step = 0.7;
constexpr double changes_in_error = 2;

Vector slopes_of(const HoleSeries& holes, double step) {
  const auto quantities = [&](double t) -> Vector {
    const std::vector<double> values = holes.at(t).black_hole->background().quantities();
    return Eigen::Map<const Eigen::VectorXd>(values.data(), std::ssize(values)).cast<Complex>();
  };
  const Stencil stencil = holes.ray().stencil(step);
  const Vector origin = quantities(0);
  std::vector<Vector> changes;
  for (const double t : stencil.nodes()) {
    changes.emplace_back(quantities(t) - origin);
  }
  return holes.ray().sign() * stencil.coefficient(holes.ray().order(), changes);
}

}  // namespace

std::optional<EffectiveStep> effective_step(const Theory& theory, const ParameterValues& point) {
  const auto* effective = theory.find<EffectiveCouplings>();
  const Description& description = theory.description();
  EffectiveStep step{point, {ParameterValues(point.size())}, 0, {}};
  ParameterValues& direction = step.variation.direction;
  for (std::size_t k = 0; effective != nullptr && k < point.size(); ++k) {
    if (effective->is_effective(k)) {
      step.base[k] = description.parameters[k].origin;
      direction[k] = point[k] - step.base[k];
      step.size = std::max(step.size, std::abs(direction[k]));
    }
  }
  if (step.size == 0) {
    return std::nullopt;
  }
  for (double& component : direction) {
    component /= step.size;
  }
  step.note = fmt::format("to first order in {}; the error leaves out the second order",
                          step.variation.names(description));
  return step;
}

QuantityChanges quantity_changes(ModelCache& models, const Hole& base, const EffectiveStep& step,
                                 double tolerance) {
  const Ray ray(models, base, step.variation);
  const double accuracy = tolerance / step.size;
  const HoleSeries coarse(ray, base, base.contour(), coarsest, first_share * accuracy);
  const HoleSeries fine(ray, base, base.contour(), coarsest,
                        std::min(second_share * accuracy, first_share * coarse.truncation()));
  const Vector slopes = slopes_of(fine, second_step * fine.step());
  const double change = (slopes - slopes_of(coarse, coarse.step())).norm();
  QuantityChanges changes{{}, step.size * (changes_in_error * change + fine.truncation())};
  for (const Complex slope : slopes) {
    changes.values.push_back(step.size * slope.real());
  }
  return changes;
}

}  // namespace carillon
