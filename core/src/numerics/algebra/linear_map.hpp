// A tall matrix J that is applied without being stored.
#pragma once

#include "algebra/algebra.hpp"
#include "algebra/band.hpp"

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

  /// A band with this reach, in blocks of columns that couple less the further apart they are.
  [[nodiscard]] virtual Band band(int /*reach*/) const { return Band::whole(columns()); }
  /// At least that part of gram(), for such a band or the whole.
  [[nodiscard]] virtual Matrix gram_within(const Band& /*band*/) const { return gram(); }
};

}  // namespace carillon
