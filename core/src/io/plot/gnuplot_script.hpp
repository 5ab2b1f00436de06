#pragma once

#include <string>

#include "plot/figure.hpp"

namespace carillon::plot {

struct Script {
  /// Empty if the figure has no point to draw.
  std::string commands{};
  /// The pixels of the images, which gnuplot would take most of its time to parse as text.
  std::string pixels{};
};

/// The file descriptor on which gnuplot must find Script::pixels.
inline constexpr int pixels_descriptor = 3;

/// Writes the figure as SVG to standard output, which must then pass through finish_svg.
[[nodiscard]] Script gnuplot_script(const Figure& figure);

/// Gives the figure its title, and the texts their markup characters back, as entities.
[[nodiscard]] std::string finish_svg(std::string svg, const Figure& figure);

}  // namespace carillon::plot
