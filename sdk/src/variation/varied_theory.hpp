// An action once it is varied, and the questions that decide how its hole and its waves are set up.
// Each is answered by a Sample, at values of the parameters that are not special.
#pragma once

#include <string>
#include <vector>

#include "theory/ordinary_point.hpp"
#include "variation/euler_lagrange.hpp"

namespace carillon::sdk {

/// A field of an action.
struct Member {
  enum class Role { varied, real_part, imaginary_part, given };

  std::string name{};
  Kind kind = Kind::scalar;
  Role role = Role::varied;
  std::string polar_family{};
  std::string axial_family{};
  /// That of a scalar, or of a vector's t component.
  Parity parity = Parity::polar;
  Tensor background{0};
  Jet charge{};
  bool massive = false;
  bool spontaneous = false;
};

struct VariedTheory {
  Recording* recording;
  CovariantJets* jets;
  /// Field k of `equations` is member k - 1.
  std::vector<Member> members;
  FieldEquations equations;
  bool varies_metric = true;

  [[nodiscard]] Sample sample() const { return OrdinaryPoint{recording}.sample(); }
  /// In flat space, with each scalar at the value that its background has far away.
  [[nodiscard]] Sample vacuum() const;
  /// Whether a real parameter other than `except` leaves its origin.
  [[nodiscard]] bool any_parameter_on(std::string_view except = {}) const;

  /// Whether, in the vacuum, an equation holds second derivatives of a field.
  [[nodiscard]] bool holds_second_derivatives(const Tensor& equation, int field) const;
  [[nodiscard]] int order() const;

  /// Sets the parities under which the equations, the backgrounds and `hole` are symmetric about
  /// the equator, as near as can be to those declared. False if there are none.
  bool choose_parities(const Tensor* hole);
};

/// Each of these throws Unsupported.
void require_kinetic_terms(const VariedTheory& theory);
/// Gives the massive vectors whose mass is switched off. Throws if VectorField::massive is wrong.
[[nodiscard]] std::vector<int> massless_limits(const VariedTheory& theory);
void require_flat_vacuum(const VariedTheory& theory);
/// Returns the metric without components that vanish.
[[nodiscard]] Tensor circular_part(const VariedTheory& theory, const Tensor& metric);
void require_spherical_origin(const VariedTheory& theory, const Tensor& hole);

}  // namespace carillon::sdk
