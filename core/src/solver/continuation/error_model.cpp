#include "continuation/error_model.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/expansions.hpp"

namespace carillon {
namespace {

int steps_to_reach(double error, double rate, double target, int most) {
  if (!(error > target)) {
    return 0;
  }
  return static_cast<int>(
      std::min<double>(most, std::ceil(std::log(target / error) / std::log(rate))));
}

}  // namespace

// Rounding leaves about 1e-12 in a balanced row. Most of it shows in the residual.
double rounding_error(const NewtonResult& solution) {
  return solution.sensitivity * std::clamp(solution.residual, 2e-13, 2e-12);
}

bool is_single_multipole(const NewtonResult& solution, int l) {
  constexpr double negligible = 1e-18;
  return power_of(solution.expansion, [l](const RadialSeries& series) { return series.l != l; }) <
         negligible * power_of(
                          solution.expansion, [](const RadialSeries&) { return true; });
}

// The radial error follows the last Chebyshev coefficients of the central multipole. The angular
// residual falls with the coupling between multipoles times the weight of the outer rows, and the
// error with the square of that coupling: about the power 1.5 of the residual.
ErrorForecast forecast_error(const NewtonResult& solution, int l) {
  const Tail tail = tails(centred_on(solution.expansion, l, 0), l).radial;
  ErrorForecast forecast;
  forecast.radial = 0.01 * solution.sensitivity * tail.size;
  forecast.radial_rate = std::clamp(tail.ratio, 0.2, 0.8);
  forecast.angular_rate = 0.5;
  if (is_single_multipole(solution, l)) {
    return forecast;
  }

  // Purely radial truncation shows a share of about 0.7, and purely angular 0.05.
  const double angular_part = std::sqrt(std::clamp(1.07 - solution.radial_share / 0.65, 0.05, 1.0));
  const double residual = angular_part * solution.residual;
  const double bound = residual * solution.sensitivity;
  // A narrow basis gains little over the bound.
  const int width = solution.record.resolution.angular_width;
  forecast.angular = bound * std::max(3 * std::sqrt(bound), 8 * std::pow(0.25, width));
  const double rate = std::pow(residual * std::min(solution.sensitivity, 30.0), 1.5 / (width + 1));
  forecast.angular_rate = std::clamp(rate, 0.01, 0.5);
  // Angular truncation leaves a floor under the Chebyshev series, which hides their true rate.
  if (forecast.angular > forecast.radial) {
    forecast.radial_rate = std::min(forecast.radial_rate, 0.33);
  }
  return forecast;
}

Resolution resolution_for(const ErrorForecast& forecast, Resolution present, double target) {
  const auto [degree, width] = present;
  return {degree + steps_to_reach(forecast.radial, forecast.radial_rate, target / 2,
                                  std::max(8, degree / 2)),
          width + steps_to_reach(forecast.angular, forecast.angular_rate, target / 2,
                                 std::max(6, width / 2))};
}

}  // namespace carillon
