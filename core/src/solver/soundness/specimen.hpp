// One black hole of the theory under test, and the points at which the checks look at it.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "background/hole.hpp"

namespace carillon::check {

/// Equations with more derivatives along r are those of an effective theory. A gauge adds one to
/// Einstein's two, at most.
inline constexpr int highest_plain_order = 3;

class Specimen {
 public:
  /// Solves for the background if it has unknowns. Throws what the plugin or that solve throws.
  Specimen(const Theory& theory, const ParameterValues& values);

  [[nodiscard]] const Theory& theory() const { return *theory_; }
  [[nodiscard]] const ParameterValues& values() const { return hole_.values; }
  [[nodiscard]] const Hole& whole() const { return hole_; }
  [[nodiscard]] const Model& model() const { return *hole_.model; }
  [[nodiscard]] const BlackHole& hole() const { return *hole_.black_hole; }
  [[nodiscard]] const std::vector<Field>& fields() const { return model().field_set().fields(); }
  /// Null for a hole in closed form.
  [[nodiscard]] const BackgroundSolution* solution() const { return hole_.background.get(); }

  /// Whether every real parameter is at its origin, where the hole is spherical.
  [[nodiscard]] bool at_origin() const;

  /// The relative size below which a quantity that should vanish does, on this background. It
  /// grows with the order of the equations.
  [[nodiscard]] double noise() const;

  /// The scale of the radial map. Its phase turns the contour, as the solver does for overtones.
  [[nodiscard]] static Complex scale();

  /// A few unremarkable points on the contour. Latitudes come in mirror pairs, 2j and 2j + 1.
  [[nodiscard]] static Grid probe();

 private:
  const Theory* theory_;
  Hole hole_;
};

/// The coefficient of term k at point p is entry k * grid.size() + p.
[[nodiscard]] std::vector<Complex> coefficients_on(const LinearizedEquations& equations,
                                                   const Grid& grid);

/// The largest modulus in each run of `length` values; infinite if one is not a number.
[[nodiscard]] std::vector<double> largest_of_each(std::span<const Complex> values,
                                                  std::size_t length);

/// The largest coefficient of each equation on the grid.
[[nodiscard]] std::vector<double> equation_sizes(const LinearizedEquations& equations,
                                                 const Grid& grid = Specimen::probe());

/// "a", "a and b", "a, b and c".
[[nodiscard]] std::string listed(const std::vector<std::string>& names);

}  // namespace carillon::check
