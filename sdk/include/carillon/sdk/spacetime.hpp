// The page on which a theory is written: its parameters, its black hole, its fields and its
// nonlinear field equations. The SDK derives all the host's interfaces from it.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "carillon/interface/capabilities.hpp"
#include "carillon/interface/field_set.hpp"
#include "carillon/sdk/geometry.hpp"

namespace carillon::sdk {

struct Recording;

/// An unknown function of the perturbation. With sigma = (omega - m Omega_H) / (2 kappa), it goes
/// as (r - r_H)^(-i sigma - horizon_power) at the horizon, and as r^infinity_power times an
/// outgoing wave of unit size at infinity. Powers that are too large do no harm.
struct FieldSpec {
  Field field{};
  int horizon_power = 0;
  int infinity_power = 0;
  /// Gives the wave number sqrt(omega^2 - mass^2). It may depend on the parameters. A scalar or a
  /// vector needs none, since the SDK reads it off the equations; one that is given is checked.
  Jet mass{};
};

/// A theory or a hole that the method cannot treat. Its text names the cause.
class Unsupported : public std::domain_error {
 public:
  explicit Unsupported(const std::string& cause, std::string culprit = {})
      : std::domain_error(cause), field(std::move(culprit)) {}

  /// The name of the field at fault, `metric`, or nothing if it is the theory as a whole.
  std::string field;
};

struct Position {
  Jet r;
  Jet chi;
};

class Spacetime {
 public:
  explicit Spacetime(Recording& recording) : recording_(&recording) {}

  // Parameters.

  /// A real parameter. One that stays at its origin is that constant, so its terms cost nothing.
  [[nodiscard]] Jet number(std::string_view name) const;
  /// Whether a real parameter leaves its origin.
  [[nodiscard]] bool is_on(std::string_view name) const;
  [[nodiscard]] int integer(std::string_view name) const;
  [[nodiscard]] const std::string& choice(std::string_view name) const;

  // The background.

  /// Places the horizon at a fixed r, and gives the coordinates. Call it once.
  Position place_horizon(const Jet& radius);
  /// The same for a metric in closed form whose horizon has none: the outermost zero of g^rr
  /// within any cosmological horizon. That one is found in either case.
  Position find_horizon();
  [[nodiscard]] Position position() const;

  /// A function of (r, chi) for the host to solve for. It must be smooth from the horizon to
  /// infinity, so divide it by the power of r at which it falls.
  Jet unknown_function(const std::string& name, Symmetry symmetry);
  /// A constant for the host to solve for; the guess must be exact at the origin of the parameters.
  Jet unknown_constant(const Jet& guess);

  // The fields. Each of the last three is background + perturbation, to write the equations with.

  /// i, for the equation of a charged field.
  [[nodiscard]] Jet imaginary_unit() const;

  /// Declares an unknown of the perturbation; stock.hpp has the usual ones.
  Jet unknown_field(const FieldSpec& spec);
  /// A field already declared, to amend it.
  FieldSpec& field(std::string_view name);

  Geometry metric(const Tensor& background, const Tensor& perturbation);
  Jet scalar(const std::string& name, const Jet& background, const Jet& perturbation);
  /// A U(1) potential, whose equations must be gauge invariant.
  Tensor potential(const std::string& name, const Tensor& background, const Tensor& perturbation);
  /// Any other tensor field.
  Tensor tensor(const std::string& name, const Tensor& background, const Tensor& perturbation);

  // The equations.

  void require_zero(const std::string& name, const Jet& equation);
  /// For a vector, or a symmetric tensor of rank 2.
  void require_zero(const std::string& name, const Tensor& equation);
  void require_zero(const std::string& name, const Indexed& equation) {
    require_zero(name, equation.tensor());
  }

  /// Says that the theory or its hole is not symmetric about the equator.
  void break_parity();

  // What is reported.

  /// Gives an entry of Description::quantities: the limit at infinity, averaged over the sphere.
  void quantity_at_infinity(const std::string& name, const Jet& value);
  /// Adds to Wald's entropy, which is otherwise area / 4. The argument is the derivative of
  /// 16 pi L - R with respect to R^abcd.
  void add_wald_entropy(const Tensor& derivative);
  /// Adds the perturbation of `value` to what can be reconstructed. The fields and psi_4 always
  /// are.
  void observe(const std::string& name, const Jet& value);

 private:
  friend class Action;

  [[nodiscard]] std::size_t parameter(std::string_view name, ParameterType type) const;

  Recording* recording_;
};

}  // namespace carillon::sdk
