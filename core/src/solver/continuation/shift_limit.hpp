// The limit of (omega(x) - omega(0)) / x^p as x goes to zero, from a few changes of omega.
//
// Where x may take either sign, the part of omega with the parity of p is a series in x^2.
// Otherwise omega is taken to be a series in x^p. Nothing is solved here.
#pragma once

#include <vector>

#include "carillon/results/results.hpp"

namespace carillon {

/// The changes of omega at x = h, 2 h, 3 h and so on.
struct Changes {
  double h = 0;
  int power = 0;
  bool two_sided = false;
  std::vector<Complex> forward{};
  /// At -x. Empty if they are known to be (-1)^p times those at x, or if x has one sign only.
  std::vector<Complex> backward{};
  /// What rounding leaves in each.
  double noise = 0;
};

/// Whether the changes at h and -h differ, beyond their noise, from what the parity of p implies.
[[nodiscard]] bool breaks_parity(const Changes& changes, Complex first_backward);

/// Whether omega has a part of lower power than p, so that there is no limit.
[[nodiscard]] bool has_lower_power(const Changes& changes);

/// Its error is the last step of the extrapolation.
[[nodiscard]] Shift limit_of(const Changes& changes);

}  // namespace carillon
