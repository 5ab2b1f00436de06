#include "spectrum/tiles.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "carillon/interface/cosmological_horizon.hpp"
#include "continuation/mode_problem.hpp"
#include "continuation/path.hpp"
#include "continuation/tuning.hpp"
#include "solve/mode_setting.hpp"

namespace carillon {
namespace {

/// About the spacing of modes, over which a quadratic model of A(omega) holds.
constexpr double tile_side = 0.3;
/// A side that is a whole number of tiles, but for rounding, gets no further one.
constexpr double rounding_slack = 1e-9;
/// A tile's disc has this multiple of its diagonal, plus this, as radius: neighbours overlap.
constexpr double radius_in_diagonals = 0.55;
constexpr double overlap = 0.03;
/// The centre is off the exact middle, which a user may well have put on a mode or on zero.
constexpr Complex centre_offset{0.011, 0.007};
/// A massive field's tile has those two only if its diagonal is this long, and else a share.
constexpr double full_diagonal = 0.3;
/// And its diagonal is at most this multiple of its distance from a branch point.
constexpr double diagonal_near_branch = 1.2;
/// Enough for the most sensitive root that the search can find.
constexpr double hole_accuracy = 1e-8;

/// The centres of the slow tiles. Each is good for a factor of thirty in the growth rate, and
/// reaches this many times as far as it lies from zero.
constexpr std::array<Complex, 2> slow_centres{{{2e-4, 1.5e-3}, {1e-5, 7e-5}}};
constexpr double slow_radius = 4;
/// The instabilities that a coupling of order one gives lie within this disc.
constexpr Complex scout_centre{0.011, 0.3};
constexpr double scout_radius = 1;

/// The tiles for the modes of a cosmological horizon, in units of 1 / r_c, and their loop.
constexpr std::array<Complex, 2> cosmological_centres{{{0.07, -1.4}, {0.07, -3.3}}};
constexpr double cosmological_radius = 1.3;
constexpr double cosmological_thickness = 0.1;

/// Cuts an interval into equal pieces no longer than a tile; returns their ends.
std::vector<double> cuts(double from, double to) {
  const int count =
      std::max(1, static_cast<int>(std::ceil((to - from) / tile_side - rounding_slack)));
  std::vector<double> ends;
  for (int k = 0; k <= count; ++k) {
    ends.push_back(from + (to - from) * k / count);
  }
  return ends;
}

std::vector<std::pair<double, double>> parted_at_zero(double from, double to) {
  if (from < 0 && to > 0) {
    return {{from, 0}, {0, to}};
  }
  return {{from, to}};
}

}  // namespace

Tiling::Tiling(const Theory& theory, const SpectrumRequest& request, const ParameterValues& point,
               const SolverOptions& options)
    : theory_(&theory),
      request_(&request),
      point_(&point),
      options_(&options),
      surface_gravity_(hole_at_origin(theory, origin_of(theory.description(), point), {})
                           .horizon()
                           .surface_gravity) {
  const Box first = boxes(false).front();
  static_cast<void>(tile_of(first, first, std::nullopt));
}

std::vector<Tile> Tiling::tiles(const std::optional<MassiveWave>& wave) {
  std::vector<Tile> tiles;
  for (const Box& row : boxes(wave.has_value())) {
    const std::vector<double> x = cuts(row.lowest.real(), row.highest.real());
    for (std::size_t i = 0; i + 1 < x.size(); ++i) {
      const Box box{{x[i], row.lowest.imag()}, {x[i + 1], row.highest.imag()}};
      if (wave) {
        add_massive(box, row, *wave, tiles);
      } else {
        tiles.push_back(tile_of(box, row, wave));
      }
    }
  }
  if (distance_from(*request_, 0) < slow_frequency) {
    add_slow(tiles);
  }
  add_cosmological(tiles);
  if (request_->highest.imag() > 0) {
    const Hole& hole = hole_on(route_for(*options_, scout_centre, surface_gravity_));
    tiles.push_back({scout_centre, scout_radius, hole, label_radius(hole), Tile::Role::scout});
  }
  return tiles;
}

// The rows of tiles. The contour turns with the sign of Re omega, so none may straddle the
// imaginary axis.
std::vector<Tiling::Box> Tiling::boxes(bool part_at_real_axis) const {
  const Complex lowest = request_->lowest;
  const Complex highest = request_->highest;
  std::vector<Box> rows;
  for (const auto& [left, right] : parted_at_zero(lowest.real(), highest.real())) {
    for (const auto& [bottom, top] : part_at_real_axis
                                         ? parted_at_zero(lowest.imag(), highest.imag())
                                         : std::vector{std::pair{lowest.imag(), highest.imag()}}) {
      const std::vector<double> y = cuts(bottom, top);
      for (std::size_t j = 0; j + 1 < y.size(); ++j) {
        rows.push_back({{left, y[j]}, {right, y[j + 1]}});
      }
    }
  }
  return rows;
}

const Hole& Tiling::hole_on(const Route& route) {
  const std::pair key{route.angle, route.thickness};
  if (!holes_.contains(key)) {
    holes_.emplace(key, hole_on_contour(*theory_, *point_, route, hole_accuracy,
                                        {options_->trace, "spectrum"}));
  }
  return holes_.at(key);
}

// A row of tiles shares a route, and with it a numerical background.
Tile Tiling::tile_of(const Box& box, const Box& row, const std::optional<MassiveWave>& wave) {
  const double side = row.lowest.real() < 0 ? -1 : 1;
  const Complex middle = (row.lowest + row.highest) / 2.0;
  const Complex typical(side * std::max(slow_frequency, std::abs(middle.real())),
                        row.lowest.imag() < 0 ? std::min(middle.imag(), 0.0) : middle.imag());
  Tile tile{.hole = hole_on(route_for(*options_, typical, surface_gravity_))};

  const Complex diagonal = box.highest - box.lowest;
  const double share = wave ? std::min(1.0, std::abs(diagonal) / full_diagonal) : 1;
  const double away_from_cut = wave && row.lowest.imag() < 0 ? -1 : 1;
  tile.centre = box.lowest + diagonal / 2.0 +
                share * Complex(side * centre_offset.real(), away_from_cut * centre_offset.imag());
  tile.radius = radius_in_diagonals * std::abs(diagonal) + share * overlap;
  tile.scale = label_radius(tile.hole);
  if (wave) {
    tile.scale = std::min(tile.scale, tile.radius);
    // The contour must turn against the growth of exp(i k r), and k is not near omega here.
    const Complex k = Complex(0, tile.centre.imag() > 0 ? 1 : -1) * wave->decay_at(tile.centre);
    if (!tile.hole.background) {
      tile.hole.route.angle =
          side * route_for(*options_, {std::abs(k.real()), k.imag()}, surface_gravity_).angle;
    }
  }
  return tile;
}

void Tiling::add_massive(const Box& box, const Box& row, const MassiveWave& wave,
                         std::vector<Tile>& tiles) {
  const Complex diagonal = box.highest - box.lowest;
  const Complex middle = box.lowest + diagonal / 2.0;
  const Complex offset = middle - wave.threshold(middle.real() < wave.centre ? -1 : 1);
  const Complex furthest =
      Complex(std::abs(offset.real()), std::abs(offset.imag())) + diagonal / 2.0;
  if (std::abs(furthest) < threshold_margin * wave.mass) {
    return;
  }
  if (std::abs(diagonal) <= diagonal_near_branch * std::abs(offset)) {
    tiles.push_back(tile_of(box, row, wave));
    return;
  }
  const Complex half = diagonal.real() > diagonal.imag() ? Complex(diagonal.real() / 2, 0)
                                                         : Complex(0, diagonal.imag() / 2);
  add_massive({box.lowest, box.highest - half}, row, wave, tiles);
  add_massive({box.lowest + half, box.highest}, row, wave, tiles);
}

// A growing wave decays on the real axis, and needs no loop.
void Tiling::add_slow(std::vector<Tile>& tiles) {
  for (const Complex centre : slow_centres) {
    Tile tile{centre, slow_radius * std::abs(centre), hole_on({}), std::abs(centre),
              Tile::Role::slow};
    tile.hole.route.reach = 1 / std::abs(centre);
    tiles.push_back(std::move(tile));
  }
}

// Those modes live near r_c, and hardly oscillate, so that turning the contour only harms them.
void Tiling::add_cosmological(std::vector<Tile>& tiles) {
  const auto* second = holes_.begin()->second.black_hole->find<CosmologicalHorizon>();
  const double unit = second == nullptr ? 0 : 1 / second->outer_radius();
  for (const Complex centre : cosmological_centres) {
    if (std::abs(centre) * unit > slow_frequency / 2 &&
        distance_from(*request_, centre * unit) < cosmological_radius * unit) {
      Tile tile{centre * unit, cosmological_radius * unit, hole_on({0, cosmological_thickness}), 0,
                Tile::Role::cosmological};
      tile.hole.route.length = std::max(1.0, 1 / (usual_reach * unit));
      tile.scale = std::min(label_radius(tile.hole), unit / 2);
      tiles.push_back(std::move(tile));
    }
  }
}

double distance_from(const SpectrumRequest& request, Complex omega) {
  return std::abs(omega -
                  Complex(std::clamp(omega.real(), request.lowest.real(), request.highest.real()),
                          std::clamp(omega.imag(), request.lowest.imag(), request.highest.imag())));
}

bool is_wanted(const SpectrumRequest& request, const Tile& tile, Complex omega, double margin) {
  // Below the real axis, a root across the imaginary axis from its contour is on another sheet.
  const bool right_sheet = omega.imag() > 0 || tile.role != Tile::Role::ordinary ||
                           omega.real() * std::copysign(1.0, tile.centre.real()) > -margin;
  const bool right_tile = tile.role == Tile::Role::slow || std::abs(omega) > slow_frequency / 2;
  return right_sheet && right_tile && distance_from(request, omega) <= margin;
}

}  // namespace carillon
