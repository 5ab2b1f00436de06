// The boundary conditions: field k is A_k(r) times a function that is smooth from the horizon to
// infinity, where A_k is ingoing at the one and outgoing at the other.
#pragma once

#include <span>
#include <string_view>

#include "carillon/interface/grid.hpp"

namespace carillon {

struct Wave {
  Complex omega;
  int m = 0;
  /// The family of the mode sought. Where fields disperse differently, it picks the wave number.
  std::string_view family;
};

class AsymptoticFactors {
 public:
  virtual ~AsymptoticFactors() = default;

  /// Writes d^k log(A_field) / dr^k at r = r_H + height to derivatives[k], for every k that fits.
  /// The dependence on omega is any analytic one.
  virtual void log_factor(int field, const Wave& wave, Complex height,
                          std::span<Complex> derivatives) const = 0;
};

}  // namespace carillon
