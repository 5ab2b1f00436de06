// A tall matrix J that is applied without being stored.
#pragma once

#include "algebra/algebra.hpp"

namespace carillon {

class LinearMap {
 public:
  virtual ~LinearMap() = default;

  [[nodiscard]] virtual int columns() const = 0;
  [[nodiscard]] virtual Vector apply(const Vector& x) const = 0;
  [[nodiscard]] virtual Vector apply_adjoint(const Vector& values) const = 0;

  /// J itself. Further rows may follow, with no right side, to hold unknowns that J ignores.
  [[nodiscard]] virtual Matrix dense() const = 0;

  /// The upper triangle of dense()^H dense().
  [[nodiscard]] virtual Matrix gram() const = 0;
};

}  // namespace carillon
