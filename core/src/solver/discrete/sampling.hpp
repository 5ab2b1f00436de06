// Calls to a plugin, spread over threads.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "carillon/interface/grid.hpp"

namespace carillon {

/// Writes output k at point p of a grid to values[k * grid.size() + p].
using GridFunction = std::function<void(const Grid&, std::span<Complex>)>;

/// The values of `count` outputs on the whole grid, evaluated in bands of radial points.
[[nodiscard]] std::vector<Complex> sample_in_parallel(const Grid& grid, std::size_t count,
                                                      const GridFunction& evaluate);

}  // namespace carillon
