// A linear differential operator on the fields of the FieldSet:
//
//   E_e = sum over terms of  c(r, chi) f_t(omega) (i m)^phi d_r^r d_chi^chi (field),
//
// where t, r, chi and phi count a term's derivatives and f_t(omega) is (-i omega)^t by default.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "carillon/interface/grid.hpp"

namespace carillon {

struct Term {
  int equation = 0;
  int field = 0;
  Derivative derivative{};
};

class LinearizedEquations {
 public:
  virtual ~LinearizedEquations() = default;

  /// One name for each equation. There may be more equations than fields.
  [[nodiscard]] virtual const std::vector<std::string>& names() const = 0;

  /// How each equation transforms on the sphere, so that the host can project it on harmonics:
  ///   0     a scalar;
  ///   1, 1  the orthonormal (chi, phi) components of a vector;
  ///   2, 2  the orthonormal (chi chi - phi phi) / 2 and chi phi components of a tensor.
  /// Empty if all are scalars.
  [[nodiscard]] virtual std::vector<int> spin_weights() const { return {}; }

  /// The terms that are not identically zero, the same for every hole of one model.
  [[nodiscard]] virtual const std::vector<Term>& terms() const = 0;

  /// Writes the coefficient of term k at point p to values[k * grid.size() + p].
  virtual void coefficients(const Grid& grid, std::span<Complex> values) const = 0;

  /// f_t(omega). Override it, with any analytic functions, for equations that are not polynomial.
  [[nodiscard]] virtual Complex frequency_factor(int t, Complex omega) const {
    Complex factor = 1;
    for (int k = 0; k < t; ++k) {
      factor *= Complex(0, -1) * omega;
    }
    return factor;
  }
};

}  // namespace carillon
