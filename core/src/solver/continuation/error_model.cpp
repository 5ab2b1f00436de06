#include "continuation/error_model.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/tails.hpp"

namespace carillon {
namespace {

// These were fitted to solves whose true errors are known. They only steer the resolution.

/// What rounding leaves in a balanced row lies between these. Most of it shows in the residual.
constexpr double least_rounding = 2e-13;
constexpr double most_rounding = 2e-12;
/// Multipoles with a smaller share of the power are rounding.
constexpr double negligible_power = 1e-18;

/// The radial error, over the sensitivity times the last coefficients.
constexpr double error_of_tail = 0.01;
/// The bounds within which a measured rate is believed.
constexpr double fastest_radial_rate = 0.2;
constexpr double slowest_radial_rate = 0.8;
constexpr double fastest_angular_rate = 0.01;
constexpr double slowest_angular_rate = 0.5;
/// Angular truncation leaves a floor under the radial series. Its true rate is then at most this.
constexpr double hidden_radial_rate = 0.33;

/// NewtonResult::radial_share, for purely radial and for purely angular truncation.
constexpr double share_if_radial = 0.6955;
constexpr double share_if_angular = 0.0455;
/// The least share of the squared residual that is put down to angular truncation.
constexpr double least_angular_part = 0.05;
/// The angular error is this multiple of its bound to the power 1.5.
constexpr double error_of_bound = 3;
/// A narrow basis gains less: this multiple of its bound, times this rate for each multipole.
constexpr double narrow_error = 8;
constexpr double narrow_rate = 0.25;
/// A higher sensitivity belongs to the overtone, and says nothing of the coupling of multipoles.
constexpr double most_telling_sensitivity = 30;

/// A forecast is trusted for half as many degrees again, or for this many.
constexpr Resolution always_allowed{8, 6};

int steps_to_reach(double error, double rate, double target, int most) {
  if (!(error > target)) {
    return 0;
  }
  return static_cast<int>(
      std::min<double>(most, std::ceil(std::log(target / error) / std::log(rate))));
}

}  // namespace

double rounding_error(const NewtonResult& solution) {
  return solution.sensitivity * std::clamp(solution.residual, least_rounding, most_rounding);
}

bool is_single_multipole(const NewtonResult& solution, int l) {
  return power_of(solution.expansion, [l](const RadialSeries& series) { return series.l != l; }) <
         negligible_power * power_of(
                                solution.expansion, [](const RadialSeries&) { return true; });
}

// The radial error follows the last Chebyshev coefficients of the central multipole. The angular
// residual falls with the coupling between multipoles times the weight of the outer rows, and the
// error with the square of that coupling: about the power 1.5 of the residual.
ErrorForecast forecast_error(const NewtonResult& solution, int l) {
  const Tail tail = tails(centred_on(solution.expansion, l, 0), l).radial;
  ErrorForecast forecast;
  forecast.radial = error_of_tail * solution.sensitivity * tail.size;
  forecast.radial_rate = std::clamp(tail.ratio, fastest_radial_rate, slowest_radial_rate);
  forecast.angular_rate = slowest_angular_rate;
  if (is_single_multipole(solution, l)) {
    return forecast;
  }

  const double angular_part = std::sqrt(
      std::clamp((share_if_radial - solution.radial_share) / (share_if_radial - share_if_angular),
                 least_angular_part, 1.0));
  const double residual = angular_part * solution.residual;
  const double bound = residual * solution.sensitivity;
  const int width = solution.record.resolution.angular_width;
  forecast.angular = bound * std::max(error_of_bound * std::sqrt(bound),
                                      narrow_error * std::pow(narrow_rate, width));
  const double rate = std::pow(residual * std::min(solution.sensitivity, most_telling_sensitivity),
                               1.5 / (width + 1));
  forecast.angular_rate = std::clamp(rate, fastest_angular_rate, slowest_angular_rate);
  if (forecast.angular > forecast.radial) {
    forecast.radial_rate = std::min(forecast.radial_rate, hidden_radial_rate);
  }
  return forecast;
}

double unknowns_at(Resolution resolution, const SolveRecord& known) {
  const auto size = [](Resolution of) { return (of.radial_degree + 1.0) * (of.angular_width + 1); };
  return known.unknowns * size(resolution) / size(known.resolution);
}

// Each direction gets half of the target.
Resolution resolution_for(const ErrorForecast& forecast, Resolution present, double target) {
  const auto [degree, width] = present;
  return {degree + steps_to_reach(forecast.radial, forecast.radial_rate, target / 2,
                                  std::max(always_allowed.radial_degree, degree / 2)),
          width + steps_to_reach(forecast.angular, forecast.angular_rate, target / 2,
                                 std::max(always_allowed.angular_width, width / 2))};
}

}  // namespace carillon
