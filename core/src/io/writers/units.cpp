#include "carillon/writers/units.hpp"

#include <cmath>
#include <numbers>

namespace carillon {
namespace {

/// The IAU's nominal solar mass parameter, in m^3 / s^2, and the speed of light, in m / s.
constexpr double solar_gm = 1.3271244e20;
constexpr double light_speed = 299792458;
constexpr double solar_seconds = solar_gm / (light_speed * light_speed * light_speed);

}  // namespace

Ringdown in_physical_units(Complex omega, double error, const PhysicalUnits& units) {
  const double seconds = (1 + units.redshift) * units.solar_masses * solar_seconds;
  const double hertz = 1 / (2 * std::numbers::pi * seconds);
  Ringdown result{.frequency_hz = {omega.real() * hertz, error * hertz}};
  const double rate = -omega.imag();
  if (std::abs(rate) > error) {
    // The most that 1 / rate can be off by.
    const double spread = error / (std::abs(rate) * (std::abs(rate) - error));
    result.damping_time_s = {seconds / rate, seconds * spread};
    result.quality_factor = {omega.real() / (2 * rate), std::abs(omega) * spread / 2};
  }
  return result;
}

}  // namespace carillon
