// The recorded field equations with no perturbation, and their Jacobian in the background's
// unknowns.
#pragma once

#include "boundary/survey.hpp"
#include "tape/program.hpp"
#include "theory/recording.hpp"

namespace carillon::sdk {

class StationaryEquations final : public BackgroundEquations {
 public:
  StationaryEquations(Recording& recording, const Survey& survey);

  [[nodiscard]] const std::vector<std::string>& names() const override { return names_; }
  [[nodiscard]] const std::vector<BackgroundFunction>& functions() const override {
    return functions_;
  }
  [[nodiscard]] const std::vector<Term>& terms() const override { return terms_; }
  [[nodiscard]] std::vector<double> constants(const ParameterValues& values) const override;
  void evaluate(const ParameterValues& values, const BackgroundSolution* solution, const Grid& grid,
                std::span<Complex> residuals, std::span<Complex> jacobian) const override;

 private:
  const Survey* survey_;
  std::vector<std::string> names_;
  std::vector<BackgroundFunction> functions_;
  std::vector<Term> terms_;
  Program guesses_;
  Program residuals_;
  Program jacobian_;
};

}  // namespace carillon::sdk
