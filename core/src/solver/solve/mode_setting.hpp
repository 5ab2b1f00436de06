// What a solved mode stood on, rebuilt from its result: a checkpoint keeps no black hole.
#pragma once

#include "continuation/mode_problem.hpp"

namespace carillon {

/// The hole at `point`, carried there from the origin along a route.
[[nodiscard]] Hole hole_on_contour(const Theory& theory, const ParameterValues& point,
                                   const Route& route, double accuracy, const Tracer& tracer = {});

/// The discrete system of a mode's last solve, but for the hole.
struct ModeSetting {
  /// Throws if the mode has no expansion.
  ModeSetting(const Theory& theory, const ModeLabel& label, const ParameterValues& point,
              const SolverOptions& options, const ModeResult& mode);

  /// The hole, solved on the contour if it has no closed form.
  [[nodiscard]] Hole hole(const Theory& theory, const ParameterValues& point,
                          double accuracy) const;

  /// It has the gauge of the stored fields, which need not be the plugin's present one.
  ModeProblem problem;
  Contour contour;
  Resolution resolution;
};

}  // namespace carillon
