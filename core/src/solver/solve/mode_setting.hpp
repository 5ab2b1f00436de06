// What a solved mode stood on, rebuilt from its result: a checkpoint keeps no black hole.
#pragma once

#include "background/hole.hpp"
#include "carillon/results/results.hpp"

namespace carillon {

/// The hole at `point`, carried there from the origin on the contour at `angle`, in radians.
[[nodiscard]] Hole hole_on_contour(const Theory& theory, const ParameterValues& point, double angle,
                                   double accuracy, const Tracer& tracer = {});

/// The least resolution that holds a mode's expansion. Throws if the mode has none.
[[nodiscard]] Resolution resolution_of(const ModeResult& mode, int l);

}  // namespace carillon
