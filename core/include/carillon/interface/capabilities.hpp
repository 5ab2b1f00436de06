// Optional abilities of a model or a black hole, asked for by name and revision. A revision never
// changes once released; new abilities arrive here, so that the four interfaces stay as they are.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "carillon/interface/description.hpp"
#include "carillon/interface/grid.hpp"
#include "carillon/interface/linearized_equations.hpp"

namespace carillon {

class Extensible {
 public:
  virtual ~Extensible() = default;

  /// A pointer to the capability's class, owned by this object, or null if it is not offered.
  [[nodiscard]] virtual const void* capability(std::string_view /*name*/, int /*revision*/) const {
    return nullptr;
  }

  template <class Capability>
  [[nodiscard]] const Capability* find() const {
    return static_cast<const Capability*>(capability(Capability::name, Capability::revision));
  }
};

/// The host's numerical solution for the unknowns of BackgroundEquations.
class BackgroundSolution {
 public:
  virtual ~BackgroundSolution() = default;

  [[nodiscard]] virtual Complex constant(int index) const = 0;
  virtual void sample(int function, Derivative derivative, const Grid& grid,
                      std::span<Complex> values) const = 0;
};

/// Symmetry of a background function under chi -> -chi.
enum class Symmetry { even, odd, none };

struct BackgroundFunction {
  std::string name{};
  Symmetry symmetry = Symmetry::even;
};

/// Of a Model: the nonlinear equations of the stationary hole. Their unknowns are functions of
/// (r, chi), smooth from the horizon to infinity and zero at the origin of the parameters, and
/// constants. With no unknowns the hole is in closed form, and the equations only check it.
class BackgroundEquations {
 public:
  static constexpr std::string_view name = "background_equations";
  static constexpr int revision = 1;
  virtual ~BackgroundEquations() = default;

  [[nodiscard]] virtual const std::vector<std::string>& names() const = 0;
  [[nodiscard]] virtual const std::vector<BackgroundFunction>& functions() const = 0;

  /// A first guess for each constant, exact at the origin of the parameters.
  [[nodiscard]] virtual std::vector<double> constants(const ParameterValues& values) const = 0;

  /// The entries of the Jacobian. Term::field counts the functions, then the constants.
  [[nodiscard]] virtual const std::vector<Term>& terms() const = 0;

  /// Writes equation e to residuals[e * grid.size() + p], and likewise each term to `jacobian`,
  /// unless that is empty. `solution` may be null if there are no unknowns.
  virtual void evaluate(const ParameterValues& values, const BackgroundSolution* solution,
                        const Grid& grid, std::span<Complex> residuals,
                        std::span<Complex> jacobian) const = 0;
};

/// Of a BlackHole: quantities that are linear in the fields, such as h_ab and psi_4.
class Observables {
 public:
  static constexpr std::string_view name = "observables";
  static constexpr int revision = 1;
  virtual ~Observables() = default;

  /// Each "equation" is one observable. It is valid for real r.
  [[nodiscard]] virtual const LinearizedEquations& observables() const = 0;
};

/// Of a BlackHole: the linearised equations applied to a pure-gauge perturbation.
class GaugeTransformations {
 public:
  static constexpr std::string_view name = "gauge_transformations";
  static constexpr int revision = 1;
  virtual ~GaugeTransformations() = default;

  /// The names of the free functions of a gauge transformation, which Term::field counts here.
  [[nodiscard]] virtual const std::vector<std::string>& generators() const = 0;

  /// In a gauge-invariant theory on a true background, every coefficient vanishes.
  [[nodiscard]] virtual const LinearizedEquations& response() const = 0;
};

}  // namespace carillon
