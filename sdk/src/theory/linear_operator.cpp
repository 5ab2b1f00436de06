#include "theory/linear_operator.hpp"

namespace carillon::sdk {

Linearization::Linearization(Tape& tape, const NamedJets& expressions)
    : names(expressions.names), spin_weights(expressions.spin_weights) {
  std::vector<Jet> coefficients;
  for (int e = 0; e < std::ssize(names); ++e) {
    for (const auto& [input, coefficient] : tape.linearize(expressions.jets[e], field_source)) {
      terms.push_back({e, input.index, input.derivative});
      coefficients.push_back(coefficient);
    }
  }
  program = Program(tape, coefficients);
}

}  // namespace carillon::sdk
