#include "discrete/analyticity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace carillon {
namespace {

/// The strip is searched between these multiples of the clearance and of the horizon's radius.
/// Nearer in, a singularity would keep the series from converging; further out, the mode is a wave.
constexpr double nearest = 0.05;
constexpr double furthest = 50;
/// The length of a cell in log(r - r_H), and half the Gauss points on each of its sides.
constexpr double cell_length = 1;
constexpr int half_points = 5;
/// A singularity just outside a cell spoils that rule, so a doubtful cell gets this many times
/// more.
constexpr int second_look = 8;
/// Of the largest coefficient of the equation. A weaker singularity hardly moves omega.
constexpr double largest_integral = 1e-7;

constexpr std::array latitudes{0.31, 0.89};

/// The largest integral of c dlog(h) around a cell, whose corners are given in log(h).
double loop_integral(const LinearizedEquations& equations, const Sector& sector,
                     const std::array<Complex, 4>& corners, const Quadrature& rule) {
  std::vector<Complex> heights;
  std::vector<Complex> weights;
  for (std::size_t side = 0; side < corners.size(); ++side) {
    const Complex half = (corners[(side + 1) % corners.size()] - corners[side]) / 2.0;
    for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
      heights.push_back(std::exp(corners[side] + half * (1 + rule.nodes[k])));
      weights.push_back(half * rule.weights[k]);
    }
  }
  const Grid grid{heights, latitudes};
  const std::vector<Term>& terms = equations.terms();
  std::vector<Complex> values(terms.size() * grid.size());
  equations.coefficients(grid, values);

  std::vector<double> sizes(equations.names().size());
  std::vector<double> integrals(sizes.size());
  for (std::size_t k = 0; k < terms.size(); ++k) {
    const int equation = terms[k].equation;
    const Complex* value = &values[k * grid.size()];
    std::array<Complex, latitudes.size()> sums{};
    std::array<double, latitudes.size()> largest{};
    for (const Complex weight : weights) {
      for (std::size_t j = 0; j < latitudes.size(); ++j, ++value) {
        sums[j] += weight * *value;
        largest[j] = std::max(largest[j], std::norm(*value));
      }
    }
    sizes[equation] = std::max({sizes[equation], largest[0], largest[1]});
    if (std::ranges::count(sector.fields, terms[k].field) > 0) {
      integrals[equation] = std::max({integrals[equation], std::norm(sums[0]), std::norm(sums[1])});
    }
  }
  double largest = 0;
  for (std::size_t e = 0; e < sizes.size(); ++e) {
    largest = std::fmax(largest, integrals[e] / sizes[e]);
  }
  return std::sqrt(largest);
}

/// The angle at which the middle of the contour passes that distance from the horizon.
double angle_at(const RadialBasis& basis, double distance) {
  return std::arg(
      basis.height_at(basis.z_at(std::polar(distance, std::arg(basis.contour().scale))).real()));
}

}  // namespace

void require_analytic(const BlackHole& hole, const Sector& sector, const Contour& contour) {
  static const Quadrature rule = gauss_legendre(half_points, false);
  static const Quadrature fine_rule = gauss_legendre(second_look * half_points, false);
  const Horizon horizon = hole.background().horizon();
  const RadialBasis basis(contour);
  const double first = std::log(nearest * horizon.clearance);
  const double cells = (std::log(furthest * horizon.radius) - first) / cell_length;
  for (int cell = 0; cell < cells; ++cell) {
    const double from = first + cell * cell_length;
    const double to = from + cell_length;
    const std::array<Complex, 4> corners{from, to, Complex(to, angle_at(basis, std::exp(to))),
                                         Complex(from, angle_at(basis, std::exp(from)))};
    if (loop_integral(hole.equations(), sector, corners, rule) > largest_integral &&
        loop_integral(hole.equations(), sector, corners, fine_rule) > largest_integral) {
      throw std::domain_error(fmt::format(
          "the equations are singular between the real axis and the contour, near r = {:.2g} to "
          "{:.2g}; give a smaller contour_angle in [solver], or smooth the theory there",
          horizon.radius + std::exp(from), horizon.radius + std::exp(to)));
    }
  }
}

}  // namespace carillon
