// The unknowns of the perturbation, with the gauge already fixed.
//
// Field k is A_k(r) sum_{l, n} v_kln T_n(z(r)) P_l^|m|(chi) exp(-i omega t + i m phi).
#pragma once

#include <string>
#include <vector>

namespace carillon {

/// Under reflection in the equator a polar field is a scalar and an axial one a pseudoscalar.
enum class Parity { polar, axial };

struct Field {
  std::string name{};
  /// The family whose modes this field carries at the origin of the parameters.
  std::string family{};
  Parity parity = Parity::polar;
  /// Lower multipoles do not exist, or are pure gauge.
  int lowest_multipole = 0;
  /// A multipole that the gauge removes but for one constant, so that it keeps only T_0; or -1.
  int constant_multipole = -1;
};

class FieldSet {
 public:
  virtual ~FieldSet() = default;

  /// The same fields, in the same order, in every model of a theory. Parities may differ.
  [[nodiscard]] virtual const std::vector<Field>& fields() const = 0;

  /// False if the theory or its background mixes the two equatorial parities.
  [[nodiscard]] virtual bool has_equatorial_parity() const = 0;
};

}  // namespace carillon
