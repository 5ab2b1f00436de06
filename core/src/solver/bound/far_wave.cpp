#include "bound/far_wave.hpp"

#include <cmath>

#include "algebra/dense.hpp"

namespace carillon {
namespace {

/// Heights at which a factor is its leading behaviour alone, to rounding.
constexpr double far_away = 1e18;
constexpr double at_horizon = 1e-18;

/// In units of the mass: four frequencies to fit at, and one to test the fit.
constexpr std::array<Complex, 5> trials{
    {{0.3, 0.5}, {-1.1, 0.4}, {1.4, 0.3}, {-0.2, 1.3}, {0.7, 0.9}}};
/// The fit must hold to this. A smaller square of the mass is rounding.
constexpr double fit_tolerance = 1e-7;
constexpr double least_mass_squared = 1e-12;

/// p_0 can be told from N only at frequencies near the mass, where q is far from linear in omega.
enum class Detail { mass_alone, all };

/// With the frequencies placed about `guess`.
std::optional<MassiveWave> fitted(const AsymptoticFactors& factors, int field, Wave wave,
                                  const MassiveWave& guess, Detail detail) {
  std::array<FarWave, trials.size()> seen{};
  for (std::size_t j = 0; j < trials.size(); ++j) {
    wave.omega = guess.centre + guess.mass * trials[j];
    seen[j] = far_wave(factors, field, wave);
  }
  Matrix powers(3, 3);
  Matrix squares(3, 1);
  for (int j = 0; j < 3; ++j) {
    powers.row(j) << 1, trials[j], trials[j] * trials[j];
    squares(j, 0) = seen[j].rate * seen[j].rate;
  }
  const Matrix square = solve_square(powers, squares);
  const double curvature = -square(2, 0).real();
  const double middle = square(1, 0).real() / (2 * curvature);
  const double mass_squared =
      (square(0, 0).real() / curvature + middle * middle) * guess.mass * guess.mass;
  if (!(curvature > 0 && mass_squared > least_mass_squared)) {
    return std::nullopt;
  }
  MassiveWave result{.mass = std::sqrt(mass_squared),
                     .centre = guess.centre + middle * guess.mass,
                     .slowness = std::sqrt(curvature) / guess.mass};
  if (detail == Detail::mass_alone) {
    return result;
  }

  Matrix terms(4, 4);
  Matrix products(4, 1);
  for (int j = 0; j < 4; ++j) {
    const Complex x = (guess.centre + guess.mass * trials[j] - result.centre) / result.mass;
    terms.row(j) << 1, x, x * x, -seen[j].rate;
    products(j, 0) = -seen[j].rate * seen[j].power;
  }
  const Matrix solution = solve_square(terms, products);
  result.pull = {solution(0, 0), solution(1, 0), solution(2, 0)};
  result.base_power = solution(3, 0);

  const Complex decay = result.decay_at(wave.omega);
  const double misfit = std::abs(decay + seen.back().rate) +
                        std::abs(result.power_at(wave.omega, decay) - seen.back().power);
  return misfit < fit_tolerance ? std::optional(result) : std::nullopt;
}

}  // namespace

FarWave far_wave(const AsymptoticFactors& factors, int field, const Wave& wave) {
  std::array<Complex, 3> derivatives{};
  factors.log_factor(field, wave, far_away, derivatives);
  return {derivatives[1] + far_away * derivatives[2], -far_away * far_away * derivatives[2]};
}

Complex horizon_power(const AsymptoticFactors& factors, int field, const Wave& wave) {
  std::array<Complex, 2> derivatives{};
  factors.log_factor(field, wave, at_horizon, derivatives);
  return at_horizon * derivatives[1];
}

double MassiveWave::attraction(double side) const {
  return (pull[0] + side * pull[1] + pull[2]).real();
}

Complex MassiveWave::decay_at(Complex omega) const {
  return slowness * std::sqrt((mass - (omega - centre)) * (mass + (omega - centre)));
}

Complex MassiveWave::omega_at(Complex decay, double side) const {
  const Complex q = decay / slowness;
  return centre + side * std::sqrt(mass * mass - q * q);
}

Complex MassiveWave::power_at(Complex omega, Complex decay) const {
  const Complex x = (omega - centre) / mass;
  return base_power + (pull[0] + x * (pull[1] + x * pull[2])) / decay;
}

// A light field is known to all its digits only from frequencies of its own size.
std::optional<MassiveWave> massive_wave(const AsymptoticFactors& factors, int field, Wave wave) {
  const std::optional<MassiveWave> rough =
      fitted(factors, field, wave, {.mass = 1}, Detail::mass_alone);
  return rough ? fitted(factors, field, wave, *rough, Detail::all) : std::nullopt;
}

}  // namespace carillon
