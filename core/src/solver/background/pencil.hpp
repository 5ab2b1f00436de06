// Real roots of (A + tau B) v = 0, for small, tall matrices: the strengths at which a term B gives
// a stationary equation a solution with no source.
#pragma once

#include <optional>

#include "algebra/algebra.hpp"

namespace carillon {

struct PencilRoot {
  double tau = 0;
  Vector v;
};

/// The smallest that is positive; empty if the resolution shows none. A has full rank.
[[nodiscard]] std::optional<PencilRoot> least_positive_root(const Matrix& a, const Matrix& b);

}  // namespace carillon
