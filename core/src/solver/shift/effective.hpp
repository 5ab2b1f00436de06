// The couplings of an effective theory, which are never solved for at a finite value.
#pragma once

#include <optional>
#include <string>

#include "shift/ray.hpp"

namespace carillon {

/// A point as `base`, where the effective couplings are off, plus `size` times a direction.
struct EffectiveStep {
  ParameterValues base;
  Variation variation;
  double size = 0;
  /// For the row's message.
  std::string note;
};

/// Empty if no effective coupling is on.
[[nodiscard]] std::optional<EffectiveStep> effective_step(const Theory& theory,
                                                          const ParameterValues& point);

/// What the step adds to each quantity of the hole at its base, to first order.
struct QuantityChanges {
  std::vector<double> values;
  double error = 0;
};
[[nodiscard]] QuantityChanges quantity_changes(ModelCache& models, const Hole& base,
                                               const EffectiveStep& step, double tolerance);

}  // namespace carillon
