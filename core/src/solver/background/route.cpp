#include "background/route.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace carillon {
namespace {

// These are fits to where the error falls fastest, over overtones and spins. They decide how many
// degrees a mode needs, and never its value. Lengths are in units of the mass.

constexpr double degree = std::numbers::pi / 180;

/// arg L is this, plus this share of the angle by which omega lies below the real axis.
constexpr double angle_for_undamped = 15 * degree;
constexpr double share_of_damping = 0.23;

/// The thickness is this, plus this for each surface gravity of damping.
constexpr double least_thickness = 0.05;
constexpr double thickness_for_damping = 0.21;
/// It is at most this, plus this times the cube of the clearance over the horizon's radius: a
/// thick loop must keep clear of what lies behind the horizon.
constexpr double room_when_extremal = 0.24;
constexpr double room_for_clearance = 1.2;

/// The outer end of the map, for the thinnest loop and for one of thickness 1 or more.
constexpr double outer_when_thin = 4;
constexpr double outer_when_thick = 2.3;
/// Near extremality the inner end lies this many clearances further out, and a thick loop leaves
/// the horizon at this angle below the real axis, where the unwanted solution grows.
constexpr double extremal_widening = 0.6;
constexpr double extremal_lag = 20 * degree;
/// Past this the map would wind back towards the horizon.
constexpr double most_turn = 90 * degree;

/// On the plain map |L| is this multiple of this power of the clearance.
constexpr double plain_length = 1.55;
constexpr double plain_power = 0.65;

}  // namespace

Contour Route::contour(const Horizon& horizon) const {
  if (is_plain()) {
    return {std::polar(plain_length * std::pow(horizon.clearance, plain_power), angle)};
  }
  const double clearance = clearance_share * horizon.clearance;
  const double room = std::min(1.0, clearance / horizon.radius);
  const double extremality = (1 - room) * (1 - room);
  const double weight = std::min(1.0, thickness);
  const double inner = clearance * (1 + extremal_widening * extremality);
  const double outer =
      length * std::lerp(outer_when_thin, outer_when_thick, weight * (1 - extremality));
  const double turn = 2 * (angle + std::copysign(extremal_lag * extremality * weight, angle));
  return {std::polar(std::sqrt(inner * outer), angle),
          std::min(thickness, room_when_extremal + room_for_clearance * std::pow(room, 3)),
          {std::log(outer / inner), angle == 0 ? 0 : std::clamp(turn, -most_turn, most_turn)}};
}

// A growing mode decays on the real axis already. A user who gives |L| means the plain map's.
Route route_for(const SolverOptions& options, Complex omega, double surface_gravity) {
  const double damping = -std::arg(Complex(std::abs(omega.real()), omega.imag()));
  const double angle = options.contour_angle
                           ? *options.contour_angle * degree
                           : std::max(0.0, angle_for_undamped + share_of_damping * damping);
  const double depth = std::max(1.0 / 3, -omega.imag() / surface_gravity);
  return {omega.real() < 0 ? -angle : angle,
          options.radial_scale ? 0 : least_thickness + thickness_for_damping * depth};
}

}  // namespace carillon
