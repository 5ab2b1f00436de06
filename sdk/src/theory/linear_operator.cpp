#include "theory/linear_operator.hpp"

#include <algorithm>

#include "theory/ordinary_point.hpp"

namespace carillon::sdk {

Linearization::Linearization(Tape& tape, const NamedJets& expressions,
                             const std::function<bool(const Jet&)>& negligible)
    : names(expressions.names), spin_weights(expressions.spin_weights) {
  std::vector<Jet> coefficients;
  for (int e = 0; e < std::ssize(names); ++e) {
    for (const auto& [input, coefficient] : tape.linearize(expressions.jets[e], field_source)) {
      if (negligible && negligible(coefficient)) {
        continue;
      }
      terms.push_back({e, input.index, input.derivative});
      coefficients.push_back(coefficient);
    }
  }
  program = Program(tape, coefficients);
}

// In the frame of an action some terms cancel only up to rounding. They must go: the host scales
// each equation to unit size, and on a spherical hole such a term can be all that a mode has in
// one.
Linearization linearized_equations(Recording& recording) {
  if (recording.order == 0) {
    return {recording.tape, recording.equations};
  }
  std::vector<Sample> samples;
  for (const double height : {1.3, 0.2, 9.0}) {
    samples.push_back(OrdinaryPoint{&recording, height}.sample());
  }
  return {recording.tape, recording.equations, [&](const Jet& coefficient) {
            return std::ranges::all_of(samples, [&](Sample& sample) {
              const Rounded value = sample(coefficient);
              return value.error > 0 && value.vanishes();
            });
          }};
}

}  // namespace carillon::sdk
