// A theory of gravity, as the host sees it: Theory -> Model -> BlackHole.
//
// Threads: every const method may be called from several threads at once.
// Ownership: a Theory outlives its Models, and a Model its BlackHoles.
// Failure: throw a std::exception. Its text becomes the reason of the rows that fail.
#pragma once

#include <memory>
#include <string>

#include "carillon/interface/asymptotic_factors.hpp"
#include "carillon/interface/background_metric.hpp"
#include "carillon/interface/capabilities.hpp"
#include "carillon/interface/description.hpp"
#include "carillon/interface/field_set.hpp"
#include "carillon/interface/linearized_equations.hpp"

namespace carillon {

/// The theory at one point of its parameters.
class BlackHole : public Extensible {
 public:
  [[nodiscard]] virtual const BackgroundMetric& background() const = 0;
  [[nodiscard]] virtual const LinearizedEquations& equations() const = 0;
  [[nodiscard]] virtual const AsymptoticFactors& factors() const = 0;
};

/// The theory with its choices made, and each real parameter either free or held at its origin.
class Model : public Extensible {
 public:
  [[nodiscard]] virtual const FieldSet& field_set() const = 0;

  /// `solution` outlives the result. It is null unless the model's BackgroundEquations have
  /// unknowns.
  [[nodiscard]] virtual std::unique_ptr<BlackHole> black_hole(
      const ParameterValues& values, const BackgroundSolution* solution) const = 0;
};

class Theory : public Extensible {
 public:
  [[nodiscard]] virtual const Description& description() const = 0;

  /// Why values that are each in range are refused together; empty if they are not.
  [[nodiscard]] virtual std::string objection(const ParameterValues& /*values*/) const {
    return {};
  }

  /// A warning to go with results at these values; empty if there is none.
  [[nodiscard]] virtual std::string caution(const ParameterValues& /*values*/) const { return {}; }

  /// A model for every point that has the choices and integers of `example`, and that leaves at
  /// their origin the real parameters which `example` leaves there.
  [[nodiscard]] virtual std::unique_ptr<Model> model(const ParameterValues& example) const = 0;
};

}  // namespace carillon
