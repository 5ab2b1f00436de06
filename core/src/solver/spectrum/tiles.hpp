// The pieces of a rectangle of the complex plane that are searched one at a time.
//
// A tile is no larger than the range over which the equations are nearly quadratic in omega. A
// massive field's wave number branches at the mass, so its tiles shrink towards there, and none
// crosses the cut along the real axis. A slow mode reaches out to r = 1 / |omega|, so omega = 0 has
// tiles of its own, with longer contours.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "background/hole.hpp"
#include "bound/far_wave.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

struct Tile {
  enum class Role {
    ordinary,
    slow,   ///< Near omega = 0.
    scout,  ///< Far up the imaginary axis. It shows which multipoles have growing modes at all.
    cosmological,  ///< Just down the imaginary axis, where a second horizon has its own modes.
  };

  Complex centre;
  /// Of a disc that covers the tile.
  double radius = 0;
  /// On the contour that suits the tile.
  Hole hole{};
  /// Within this two roots are the same mode.
  double scale = 0;
  Role role = Role::ordinary;
};

/// Below this |omega| the slow tiles take over, and they are made for growth rates down to this.
inline constexpr double slow_frequency = 4e-3;
inline constexpr double slowest_growth = 5e-6;
/// The modes of a cosmological horizon are all found down to this over its radius.
inline constexpr double cosmological_depth = 3;
/// No tile covers what lies within this share of the mass from a branch point.
inline constexpr double threshold_margin = 0.1;

class Tiling {
 public:
  /// The arguments must outlive this.
  Tiling(const Theory& theory, const SpectrumRequest& request, const ParameterValues& point,
         const SolverOptions& options);

  /// On some contour.
  [[nodiscard]] const Hole& hole() const { return holes_.begin()->second; }

  /// For a family whose factor is that wave, or is massless.
  [[nodiscard]] std::vector<Tile> tiles(const std::optional<MassiveWave>& wave);

 private:
  struct Box {
    Complex lowest;
    Complex highest;
  };

  [[nodiscard]] std::vector<Box> boxes(bool part_at_real_axis) const;
  [[nodiscard]] const Hole& hole_on(const Route& route);
  [[nodiscard]] Tile tile_of(const Box& box, const Box& row,
                             const std::optional<MassiveWave>& wave);
  void add_massive(const Box& box, const Box& row, const MassiveWave& wave,
                   std::vector<Tile>& tiles);
  void add_slow(std::vector<Tile>& tiles);
  void add_cosmological(std::vector<Tile>& tiles);

  const Theory* theory_;
  const SpectrumRequest* request_;
  const ParameterValues* point_;
  const SolverOptions* options_;
  double surface_gravity_;
  /// By the angle and the thickness of the route.
  std::map<std::pair<double, double>, Hole> holes_;
};

/// From a frequency to the nearest point of the rectangle.
[[nodiscard]] double distance_from(const SpectrumRequest& request, Complex omega);

/// Whether a root of a tile's system is a mode in the rectangle, give or take `margin`.
[[nodiscard]] bool is_wanted(const SpectrumRequest& request, const Tile& tile, Complex omega,
                             double margin);

}  // namespace carillon
