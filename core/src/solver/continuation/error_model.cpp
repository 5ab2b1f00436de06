#include "continuation/error_model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "discrete/tails.hpp"

namespace carillon {
namespace {

// These were fitted to solves whose true errors are known.

/// Rounding leaves this in a balanced row, and this much more at a distance 1 in z from the
/// horizon. It grows as that distance to the power -1.5, down to the nearest point that counts.
constexpr double row_rounding = 5e-16;
constexpr double horizon_rounding = 0.1;
constexpr double nearest_distance = 1e-3;
/// The terms of a row also cancel more on a thicker loop, up to this thickness.
constexpr double thickest_that_counts = 1;
/// Multipoles with a smaller share of the power are rounding.
constexpr double negligible_power = 1e-18;

/// The share of what the inner rows leave open that becomes error. For the outer rows it is all.
constexpr double radial_share = 0.2;
/// Least squares spreads angular truncation inwards, where it leaves open this many times as much.
/// That hides a smaller radial truncation.
constexpr double inward_spread = 100;
/// It also leaves a floor under the radial series, whose ratio is then at least this.
constexpr double floor_ratio = 0.45;

/// The bounds within which a measured rate is believed.
constexpr double fastest_radial_rate = 0.2;
constexpr double slowest_radial_rate = 0.8;
constexpr double fastest_angular_rate = 0.01;
constexpr double slowest_angular_rate = 0.5;
/// The angular error with no neighbouring multipole, over the sensitivity. Its rate of decay since
/// then understates the present one by this factor.
constexpr double first_angular_error = 0.1;
constexpr double angular_slowing = 1.2;
/// With no residual to go by: the error over the square of the first multipole left out.
constexpr double error_of_square = 4;

/// A forecast is trusted for half as many degrees again, or for this many.
constexpr Resolution always_allowed{8, 6};

int steps_to_reach(double error, double rate, double target, int most) {
  if (!(error > target)) {
    return 0;
  }
  return static_cast<int>(
      std::min<double>(most, std::ceil(std::log(target / error) / std::log(rate))));
}

/// The tail that the first half of the central series foretells, for one that ends on a floor.
Tail tail_under_floor(ContourSeries central, int l) {
  const int size = longest_series(central);
  const int kept = size / 2 + 1;
  for (RadialSeries& series : central.series) {
    series.coefficients.resize(std::min<std::size_t>(series.coefficients.size(), kept));
  }
  const Tail half = tails(central, l).radial;
  return {half.size * std::pow(half.ratio, size - kept), half.ratio};
}

/// From the last multipoles, and the rate at which they fall. Only every other one may be there.
double error_from_multipoles(const NewtonResult& solution, int l) {
  const ContourSeries near = near_zone(solution.expansion);
  const int width = solution.record.resolution.angular_width;
  const double last =
      power_of(near,
               [&](const RadialSeries& series) { return std::abs(series.l - l) >= width - 1; }) /
      std::abs(inner_product(near, near));
  const int reached = width - width % 2;
  const double next = std::pow(last, reached > 0 ? (reached + 2.0) / reached : 1);
  return error_of_square * next * std::max(1.0, std::abs(solution.omega));
}

}  // namespace

double rounding_error(const NewtonResult& solution) {
  const double c = solution.expansion.contour.thickness;
  const double distance = std::max(2 * c * c / (1 + 2 * c), nearest_distance);
  const double inner = row_rounding * (1 + horizon_rounding * std::pow(distance, -1.5)) *
                       (1 + std::min(c, thickest_that_counts));
  // The rounding of different multipoles is independent, and partly cancels.
  return solution.sensitivity * (inner + solution.outer_rounding) /
         std::sqrt(1 + solution.record.resolution.angular_width / 2.0);
}

bool is_single_multipole(const NewtonResult& solution, int l) {
  return power_of(solution.expansion, [l](const RadialSeries& series) { return series.l != l; }) <
         negligible_power * std::abs(inner_product(solution.expansion, solution.expansion));
}

ErrorForecast forecast_error(const NewtonResult& solution, int l) {
  const std::vector<double>& open = solution.open_by_distance;
  const bool single = is_single_multipole(solution, l);
  const auto first_outer = open.end() - (single ? 0 : std::min<int>(2, std::ssize(open) - 1));
  const double inner = std::accumulate(open.begin(), first_outer, 0.0);
  const double outer = std::accumulate(first_outer, open.end(), 0.0);

  const ContourSeries central = centred_on(solution.expansion, l, 0);
  Tail tail = tails(central, l).radial;
  ErrorForecast forecast{.radial = radial_share * inner, .angular = outer};
  if (inner < inward_spread * outer && tail.ratio > floor_ratio && !solution.square_in_angle) {
    tail = tail_under_floor(central, l);
    forecast.radial = radial_share * std::min(inner, solution.sensitivity * tail.size);
  }
  forecast.radial_rate = std::clamp(tail.ratio, fastest_radial_rate, slowest_radial_rate);

  const int width = std::max(1, solution.record.resolution.angular_width);
  double rate = std::pow(outer / (first_angular_error * solution.sensitivity), 1.0 / width);
  if (solution.square_in_angle && !single) {
    forecast.angular = error_from_multipoles(solution, l);
    rate = std::pow(forecast.angular, 1.0 / (width + 2));
  }
  forecast.angular_rate =
      std::clamp(angular_slowing * rate, fastest_angular_rate, slowest_angular_rate);
  return forecast;
}

double unknowns_at(Resolution resolution, const SolveRecord& known) {
  const auto size = [](Resolution of) { return (of.radial_degree + 1.0) * (of.angular_width + 2); };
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
