// The linearisation of recorded expressions, in the form that the host asks for.
#pragma once

#include <string>
#include <vector>

#include "carillon/interface/linearized_equations.hpp"
#include "tape/program.hpp"
#include "theory/recording.hpp"

namespace carillon::sdk {

/// Shared by all the holes of a model.
struct Linearization {
  /// With respect to the fields of the perturbation. `negligible` picks coefficients to leave out.
  Linearization(Tape& tape, const NamedJets& expressions,
                const std::function<bool(const Jet&)>& negligible = nullptr);

  std::vector<std::string> names;
  std::vector<int> spin_weights;
  std::vector<Term> terms;
  Program program;
};

/// The field equations of a recording, linearised.
[[nodiscard]] Linearization linearized_equations(Recording& recording);

class LinearOperator final : public LinearizedEquations {
 public:
  LinearOperator(const Linearization& linearization, const Bindings& bindings)
      : linearization_(&linearization), bindings_(bindings) {}

  [[nodiscard]] const std::vector<std::string>& names() const override {
    return linearization_->names;
  }
  [[nodiscard]] std::vector<int> spin_weights() const override {
    return linearization_->spin_weights;
  }
  [[nodiscard]] const std::vector<Term>& terms() const override { return linearization_->terms; }
  void coefficients(const Grid& grid, std::span<Complex> values) const override {
    linearization_->program.run(bindings_, grid, values);
  }

 private:
  const Linearization* linearization_;
  Bindings bindings_;
};

}  // namespace carillon::sdk
