#pragma once

#include <stdexcept>
#include <string>

#include "plot/figure.hpp"

namespace carillon::plot {

class PlotterMissing : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The figure as SVG, drawn by the gnuplot on PATH; empty if it has no point to draw. Throws
/// PlotterMissing, or std::runtime_error with gnuplot's own words.
[[nodiscard]] std::string draw(const Figure& figure);

}  // namespace carillon::plot
