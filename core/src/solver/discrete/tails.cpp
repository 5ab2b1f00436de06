#include "discrete/tails.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

#include "bases/radial_basis.hpp"

namespace carillon {
namespace {

/// Stands in for the ratio of a series that is too short to show one.
constexpr double typical_ratio = 0.5;

/// The changes of a length that are tried. Series differ little between closer ones.
constexpr std::array length_factors{0.5, 0.75, 1 / 0.75};
/// A shorter series has not reached its steady rate.
constexpr int shortest_telling = 12;
/// In the squared coefficients. A smaller gain may be chance.
constexpr double clear_gain = 4;
/// Squared coefficients below this are rounding, on any map.
constexpr double rounding_power = 1e-24;

/// Series that fall faster than this need no better contour.
constexpr double slow_ratio = 0.33;
/// A singularity is behind the horizon if its p is within this angle of the positive axis.
constexpr double behind_within = 0.6;

/// `power` holds the squared norm at each degree. Pairs of degrees even out zeros and parities.
Tail tail_of(const std::vector<double>& power, double reference) {
  const int last = static_cast<int>(power.size()) - 1;
  if (last < 2) {
    return {0, typical_ratio};
  }
  const auto pair_at = [&](int k) { return std::sqrt(power[k] + power[k - 1]); };
  const int earlier = std::max(1, last / 2);
  const double ratio = std::pow(pair_at(last) / pair_at(earlier), 1.0 / (last - earlier));
  return {pair_at(last) / reference, ratio < 1 ? ratio : 1};
}

/// The power in the sixth eighth of the degrees. The very last are spoilt by the truncation.
double late_power(const ContourSeries& fields) {
  const int size = longest_series(fields);
  double power = 0;
  for (const RadialSeries& series : fields.series) {
    for (int n = size * 5 / 8; n <= size * 6 / 8 && n < std::ssize(series.coefficients); ++n) {
      power += std::norm(series.coefficients[n]);
    }
  }
  return power;
}

}  // namespace

Tails tails(const ContourSeries& fields, int l, double reference) {
  std::vector<double> by_degree(longest_series(fields));
  std::vector<double> by_distance;
  for (const RadialSeries& series : fields.series) {
    const auto distance = static_cast<std::size_t>(std::abs(series.l - l));
    by_distance.resize(std::max(by_distance.size(), distance + 1));
    for (std::size_t n = 0; n < series.coefficients.size(); ++n) {
      by_degree[n] += std::norm(series.coefficients[n]);
      by_distance[distance] += std::norm(series.coefficients[n]);
    }
  }
  if (reference == 0) {
    reference = std::sqrt(std::accumulate(by_degree.begin(), by_degree.end(), 0.0));
  }
  return {tail_of(by_degree, reference), tail_of(by_distance, reference)};
}

double better_length(const ContourSeries& fields) {
  double best_factor = 1;
  double best = longest_series(fields) < shortest_telling ? 0 : late_power(fields) / clear_gain;
  for (const double factor : length_factors) {
    if (best > rounding_power) {
      const double power = late_power(moved_to(fields, lengthened(fields.contour, factor)));
      best_factor = power < best ? factor : best_factor;
      best = std::min(best, power);
    }
  }
  return best_factor;
}

// A singularity at p makes the coefficients go as p^-n, so their ratio says where it is.
double singularity_behind(const ContourSeries& fields) {
  constexpr double none = std::numeric_limits<double>::infinity();
  const int size = longest_series(fields);
  Complex product;
  double power = 0;
  // Least squares moves its error to infinity, which would pass for a singularity there.
  for (const RadialSeries& series : near_zone(fields).series) {
    const std::vector<Complex>& a = series.coefficients;
    for (int n = size / 2; n < size * 3 / 4 && n + 1 < std::ssize(a); ++n) {
      product += std::conj(a[n]) * a[n + 1];
      power += std::norm(a[n]);
    }
  }
  const Complex ratio = product / power;
  if (size < shortest_telling || power < rounding_power || std::abs(ratio) < slow_ratio ||
      std::abs(std::arg(ratio)) > behind_within) {
    return none;
  }
  const RadialBasis basis(fields.contour);
  return std::abs(basis.height_at(basis.z_of(1.0 / ratio)));
}

}  // namespace carillon
