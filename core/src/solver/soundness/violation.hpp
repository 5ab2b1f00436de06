// How far a hole is from solving the nonlinear field equations. One in closed form is never put
// into them otherwise, and one that is solved for in least squares may be only the best of a form
// that is too narrow.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "background/hole.hpp"

namespace carillon {

struct Violation {
  static constexpr std::string_view opening = "the background violates";

  /// The largest residual, relative to the terms of its equation.
  double size = 0;
  /// The equations that miss by more than is allowed.
  std::vector<std::string> equations;

  /// Names them, and the likely cure.
  [[nodiscard]] std::string text() const;
};

/// Of a plugin that does not give its nonlinear equations, nothing is known to be violated.
[[nodiscard]] Violation violation_of(const Hole& hole, const Grid& grid, double allowed);

/// The most derivatives along r in a term.
[[nodiscard]] int radial_order(const std::vector<Term>& terms);

class NoSolution : public std::domain_error {
 public:
  using std::domain_error::domain_error;
};

/// Throws NoSolution if the hole violates the equations by enough to matter at this tolerance.
void require_solution(const Hole& hole, double tolerance);

}  // namespace carillon
