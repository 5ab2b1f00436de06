#pragma once

#include <cmath>
#include <optional>

#include "carillon/writers/sheet.hpp"

namespace carillon {

/// The real number in a cell, if it holds a finite one. No format prints NaN or infinity.
[[nodiscard]] inline std::optional<double> real_number(const Cell& cell) {
  double value = NAN;
  if (const auto* exact = std::get_if<double>(&cell)) {
    value = *exact;
  } else if (const auto* estimate = std::get_if<Estimate>(&cell)) {
    value = estimate->value;
  } else if (const auto* bound = std::get_if<Bound>(&cell)) {
    value = bound->value;
  }
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

}  // namespace carillon
