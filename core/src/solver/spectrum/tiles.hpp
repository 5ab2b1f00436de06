// The pieces of a rectangle of the complex plane that are searched one at a time.
#pragma once

#include <vector>

#include "background/hole.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

struct Tile {
  Complex centre;
  /// Of a disc that covers the tile.
  double radius = 0;
  /// On the contour that suits the tile.
  Hole hole;
};

[[nodiscard]] std::vector<Tile> cut_into_tiles(const Theory& theory, const SpectrumRequest& request,
                                               const ParameterValues& point,
                                               const SolverOptions& options);

/// Whether a root of a tile's system is a mode in the rectangle, give or take `margin`.
[[nodiscard]] bool is_wanted(const SpectrumRequest& request, const Tile& tile, Complex omega,
                             double margin);

}  // namespace carillon
