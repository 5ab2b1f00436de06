// The radial basis against its closed forms, and against Cauchy's integral formula.
#include "bases/radial_basis.hpp"

#include <array>
#include <functional>
#include <numbers>

#include "bases/legendre.hpp"
#include "discrete/contour_series.hpp"
#include "discrete/tails.hpp"
#include "support/near.hpp"

namespace carillon::testing {
namespace {

const Contour loop{std::polar(1.37, 0.41), 0.33, {1.21, 0.67}};
const std::array contours{Contour{std::polar(2.3, 0.29)}, Contour{1.7, 0.21}, loop};

/// The n-th derivative of an analytic function, from its values on a circle.
Complex derivative(const std::function<Complex(Complex)>& f, Complex at, int n) {
  constexpr int count = 32;
  constexpr double radius = 0.1;
  Complex sum;
  for (int k = 0; k < count; ++k) {
    const Complex offset = std::polar(radius, 2 * std::numbers::pi * k / count);
    sum += f(at + offset) / std::pow(offset, n);
  }
  return sum * std::tgamma(n + 1) / static_cast<double>(count);
}

/// One field with multipoles 2 and 3, whose coefficients fall by `ratio`.
ContourSeries geometric(const Contour& contour, int size, double ratio) {
  ContourSeries fields{contour, {{0, 2, {}}, {0, 3, {}}}};
  for (int n = 0; n < size; ++n) {
    fields.series[0].coefficients.push_back(std::polar(std::pow(ratio, n), 0.7 * n));
    fields.series[1].coefficients.push_back(std::polar(0.1 * std::pow(ratio, n), -0.3 * n));
  }
  return fields;
}

Complex value_of(const ContourSeries& fields, Complex height) {
  return RadialBasis(fields.contour).sum(fields.series[0].coefficients, height);
}

}  // namespace

TEST_CASE("with no thickness, the polynomials and points are Chebyshev's") {
  const RadialBasis basis({1.9});
  const std::vector<Complex> table = basis.polynomials(std::cos(0.83), 12);
  for (int n = 0; n < 12; ++n) {
    CHECK(table[n] == near(std::cos(0.83 * n), 1e-14));
  }
  for (const Complex z : basis.points(11)) {
    CHECK(basis.polynomials(z, 12).back() == near(0, 1e-13));
  }
}

TEST_CASE("on a loop they are (p^n + q^n) / 2, and the points lie where |p| = 1") {
  const RadialBasis basis(loop);
  const double c = loop.thickness;
  const Complex w(1.13, -0.52);
  const std::vector<Complex> table = basis.polynomials((w + 1.0 / w) / 2.0, 15);
  for (int n = 0; n < 15; ++n) {
    const Complex sum = std::pow((w - c) / (1 + c), n) + std::pow((1.0 / w - c) / (1 + c), n);
    CHECK(table[n] == near(sum / 2.0, 1e-13));
  }
  int above = 0;
  for (const Complex z : basis.points(14)) {
    CHECK(basis.growth(basis.height_at(z)) == near(1, 1e-11));
    above += z.imag() > 0 ? 1 : 0;
  }
  CHECK(above == 7);
}

TEST_CASE("the map has its ends, its middle, its inverse and its point at infinite z") {
  for (const Contour& contour : contours) {
    const RadialBasis basis(contour);
    CHECK(basis.height_at(1.0) == near(0, 1e-15));
    CHECK(basis.height_at(0.0) == near(contour.scale, 1e-15));
    CHECK(basis.z_at(basis.height_at({0.37, -0.21})) == near({0.37, -0.21}, 1e-14));
  }
  const Complex inner = loop.scale * std::exp(-loop.stretch / 2.0);
  CHECK(RadialBasis(loop).height_at(60.0) == near(-inner, 1e-12));
  CHECK(RadialBasis(lengthened(loop, 1.3)).height_at(60.0) == near(-inner, 1e-12));
  CHECK(RadialBasis(widened(loop, 1.1)).height_at(60.0) == near(-1.1 * inner, 1e-12));
}

TEST_CASE("derivatives of a series are those of its sum, to the fourth") {
  const std::array<Complex, 1> height{Complex(0.83, 0.31)};
  const std::array chi{0.37};
  for (const Contour& contour : contours) {
    ContourSeries fields = geometric(contour, 14, 0.6);
    fields.series.pop_back();
    const double legendre = std::sqrt(2.5) * (3 * chi[0] * chi[0] - 1) / 2;
    for (int order = 0; order <= 4; ++order) {
      Complex value;
      sample(fields, 0, 0, {.r = order}, {height, chi}, {&value, 1});
      const Complex expected =
          derivative([&](Complex at) { return value_of(fields, at); }, height[0], order);
      CHECK(value / legendre == near(expected, 1e-9 * (1 + std::abs(expected))));
    }
  }
}

TEST_CASE("a series keeps its values when it is moved, expanded for callers, or multiplied") {
  const ContourSeries fields = geometric(loop, 36, 0.35);
  const Complex height = 0.61 * loop.scale;
  const Complex value = value_of(fields, height);
  CHECK(value_of(moved_to(fields, thinned(lengthened(loop, 1.2))), height) == near(value, 1e-12));
  CHECK(value_of(as_series(as_expansion(fields)), height) == near(value, 1e-12));
  const Complex z = RadialBasis(loop).z_at(height);
  CHECK(value_of(near_zone(fields), height) == near(value * std::pow((1.0 + z) / 2.0, 3), 1e-13));
}

TEST_CASE("the misalignment ignores a complex factor, and is the sine of the angle") {
  const ContourSeries fields = geometric(loop, 9, 0.5);
  ContourSeries multiple{loop, {}};
  accumulate(multiple, {0.3, -1.7}, fields);
  CHECK(misalignment(fields, multiple) < 1e-7);
  CHECK(misalignment(fields, centred_on(fields, 2, 0)) == near(0.1 / std::sqrt(1.01), 1e-13));
}

TEST_CASE("the tail of a geometric series has its ratio and its last terms") {
  const Tail tail = tails(centred_on(geometric(loop, 17, 0.43), 2, 0), 2, 1).radial;
  CHECK(tail.ratio == near(0.43, 1e-13));
  CHECK(tail.size == near(std::pow(0.43, 15) * std::hypot(1, 0.43), 1e-18));
}

TEST_CASE("Gauss's rule finds the Legendre functions orthonormal") {
  const Quadrature rule = gauss_legendre(5, false);
  for (const auto& [a, b] : {std::pair{3, 3}, {3, 5}, {8, 8}, {4, 7}}) {
    double sum = 0;
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      const std::vector<double> table = legendre_table(rule.nodes[j], -3, 8, 0);
      sum += rule.weights[j] * table[a] * table[b];
    }
    CHECK(sum == near(a == b ? 1 : 0, 1e-13));
  }
}

}  // namespace carillon::testing
