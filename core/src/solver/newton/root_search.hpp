// Approximate roots of A(omega) v = 0 near a given frequency, with no guess.
//
// Near the centre, A = A0 + d A1 + d^2 A2. Multiplying by pinv(A0) makes this square, with the true
// roots among its own; Arnoldi's method then finds the largest 1 / d. The projection adds spurious
// roots, so every candidate must still be polished and compared between resolutions.
#pragma once

#include <limits>
#include <vector>

#include "newton/mode_newton.hpp"

namespace carillon {

struct SearchLimits {
  /// A(omega) is analytic within this distance of the centre.
  double room = std::numeric_limits<double>::infinity();
  /// The largest share by which a candidate may fail to be an eigenvector. A cluster of roots
  /// leaves many that do, scattered around it.
  double unsettled = std::numeric_limits<double>::infinity();
};

/// The candidates within `radius` of the centre, nearest first, from a Krylov space of up to
/// `dimension` vectors.
[[nodiscard]] std::vector<Eigenpair> candidate_roots(const ModeSystem& system, Complex centre,
                                                     double radius, int dimension,
                                                     const SearchLimits& limits = {});

}  // namespace carillon
