// The solver on the stock plugins and the toy, with parameters by name.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "carillon/solve/solve.hpp"

namespace carillon::testing {

using Settings = std::map<std::string, double>;

/// A plugin, with every parameter that is not set at its default. A choice is its index. A theory
/// file is NAME.toml, in examples/theories, or an absolute path.
struct Setup {
  Setup(const std::string& plugin, const Settings& settings = {});

  /// The first parameter takes each of `spins`. The results are in that order.
  [[nodiscard]] std::vector<ModeResult> sweep(const ModeRequest& mode,
                                              const std::vector<double>& spins,
                                              const SolverOptions& options) const;
  [[nodiscard]] ModeResult mode(const ModeLabel& label, double tolerance) const;
  [[nodiscard]] Shift shift(const ModeLabel& label, const std::string& parameter,
                            double tolerance) const;
  [[nodiscard]] BackgroundResult background(double tolerance) const;
  [[nodiscard]] double quantity(const BackgroundResult& result, const std::string& name) const;

  const Theory* theory;
  ParameterValues point;
};

/// Checks that the row converged, and that `truth` lies within its error.
void check_honest(const ModeResult& result, Complex truth);

/// Checks that the row converged, and agrees with a figure that has its own uncertainty.
void check_figure(const ModeResult& result, Complex figure, double tolerance);

/// Checks that a sweep of Kerr's hole gives Leaver's frequencies for spin weight s.
void check_against_leaver(const Setup& setup, int s, const ModeLabel& label,
                          const std::vector<double>& spins, double tolerance);

}  // namespace carillon::testing
