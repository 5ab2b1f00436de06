#include "theory/stationary_equations.hpp"

namespace carillon::sdk {

StationaryEquations::StationaryEquations(Recording& recording, const Survey& survey)
    : survey_(&survey), functions_(recording.functions) {
  Tape& tape = recording.tape;
  std::vector<Jet> residuals;
  std::vector<Jet> entries;
  for (std::size_t e = 0; e < recording.equations.jets.size(); ++e) {
    const Jet residual = unperturbed(recording.equations.jets[e]);
    if (residual.is_zero()) {
      continue;  // The symmetries of the ansatz satisfy it.
    }
    for (const auto& [input, entry] : tape.linearize(residual, function_source | constant_source)) {
      const auto skipped = input.source == constant_source ? std::ssize(functions_) : 0;
      terms_.push_back({static_cast<int>(residuals.size()), static_cast<int>(skipped) + input.index,
                        input.derivative});
      entries.push_back(entry);
    }
    names_.push_back(recording.equations.names[e]);
    residuals.push_back(residual);
  }
  guesses_ = Program(tape, recording.constant_guesses);
  residuals_ = Program(tape, residuals);
  jacobian_ = Program(tape, entries);
}

std::vector<double> StationaryEquations::constants(const ParameterValues& values) const {
  return guesses_.constants({&values, nullptr});
}

void StationaryEquations::evaluate(const ParameterValues& values,
                                   const BackgroundSolution* solution, const Grid& grid,
                                   std::span<Complex> residuals,
                                   std::span<Complex> jacobian) const {
  const Bindings bindings = survey_->bind(values, solution);
  residuals_.run(bindings, grid, residuals);
  if (!jacobian.empty()) {
    jacobian_.run(bindings, grid, jacobian);
  }
}

}  // namespace carillon::sdk
