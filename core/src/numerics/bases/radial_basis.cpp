#include "bases/radial_basis.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace carillon {
namespace {

/// A smaller stretch changes the map by its square over 24, which is less than rounding.
constexpr double least_stretch = 1e-8;

Complex sinh_over(Complex x) { return std::abs(x) < least_stretch ? 1.0 : std::sinh(x) / x; }

}  // namespace

Complex RadialBasis::height_at(Complex z) const {
  const Complex k = contour_.stretch;
  return contour_.scale * (1.0 - z) / (1.0 + z) * sinh_over(k * (1.0 - z) / 4.0) /
         sinh_over(k * (1.0 + z) / 4.0);
}

// tanh(k z / 4) = tanh(k / 4) (L - h) / (L + h).
Complex RadialBasis::z_at(Complex height) const {
  const Complex k = contour_.stretch;
  const Complex plain = (contour_.scale - height) / (contour_.scale + height);
  return std::abs(k) < least_stretch ? plain : 4.0 / k * std::atanh(std::tanh(k / 4.0) * plain);
}

// The two sides take turns, so that they do not pair up where the curve is thin.
std::vector<Complex> RadialBasis::points(int count) const {
  const double c = contour_.thickness;
  std::vector<Complex> points(count);
  for (int i = 0; i < count; ++i) {
    const double angle = std::numbers::pi * (i + 0.5) / count;
    points[i] = c == 0 ? std::cos(angle) : z_of(std::polar(1.0, i % 2 == 0 ? angle : -angle));
  }
  return points;
}

// B_n = (p + q) B_(n-1) - p q B_(n-2), where p + q and p q are linear in z.
std::vector<Complex> RadialBasis::polynomials(Complex z, int size, int order) const {
  const double c = contour_.thickness;
  const double sum_slope = 2 / (1 + c);
  const double product_slope = -2 * c / ((1 + c) * (1 + c));
  const Complex sum = sum_slope * (z - c);
  const Complex product = 1.0 + product_slope * (1.0 + z);

  std::vector<Complex> table(static_cast<std::size_t>(size) * (order + 1));
  table[0] = 1;
  for (int k = 0; k <= order; ++k) {
    // The k-th derivative of a linear function times the polynomial whose own stands at `at`.
    const auto times = [&](Complex value, double slope, int at) {
      return value * table[at] + (k > 0 ? k * slope * table[at - size] : 0.0);
    };
    for (int n = 1; n < size; ++n) {
      const int at = k * size + n;
      const Complex first = times(sum, sum_slope, at - 1);
      table[at] = n == 1 ? first / 2.0 : first - times(product, product_slope, at - 2);
    }
  }
  return table;
}

// With a = 1 / (h + L exp(-k / 2)) and b = 1 / (h + L exp(k / 2)), the Taylor series of z has the
// coefficients
//
//   z_n = 2 (-1)^n (a^n - b^n) / (n k),   a - b = 2 L a b sinh(k / 2).
//
// The factor of d^j / dz^j in d^n / dh^n is n! / j! times coefficient n of (z - z_0)^j.
std::vector<Complex> RadialBasis::chain_rule(Complex height, int order) const {
  const int size = order + 1;
  const Complex half = contour_.stretch / 2.0;
  const Complex a = 1.0 / (height + contour_.scale * std::exp(-half));
  const Complex b = 1.0 / (height + contour_.scale * std::exp(half));
  std::vector<Complex> taylor(size);
  Complex difference = 2.0 * contour_.scale * a * b * sinh_over(half);
  Complex last_term = difference;
  for (int n = 1; n < size; ++n) {
    taylor[n] = (n % 2 == 0 ? 1.0 : -1.0) / n * difference;
    last_term *= b;
    difference = a * difference + last_term;
  }

  std::vector<Complex> factors(static_cast<std::size_t>(size) * size);
  factors[0] = 1;
  for (int j = 1; j < size; ++j) {
    for (int n = j; n < size; ++n) {
      double falling = 1;
      for (int i = 1; i <= n - j + 1; ++i) {
        falling *= n - i + 1;
        factors[n * size + j] += falling / j * taylor[i] * factors[(n - i) * size + j - 1];
      }
    }
  }
  return factors;
}

Complex RadialBasis::sum(std::span<const Complex> coefficients, Complex height) const {
  const std::vector<Complex> table =
      polynomials(z_at(height), std::max(1, static_cast<int>(coefficients.size())));
  return std::inner_product(coefficients.begin(), coefficients.end(), table.begin(), Complex());
}

Complex RadialBasis::z_of(Complex p) const {
  const Complex w = contour_.thickness + (1 + contour_.thickness) * p;
  return (w + 1.0 / w) / 2.0;
}

double RadialBasis::growth(Complex height) const {
  const double c = contour_.thickness;
  const Complex z = z_at(height);
  const Complex root = std::sqrt(z * z - 1.0);
  return std::max(std::abs(z + root - c), std::abs(z - root - c)) / (1 + c);
}

// The plain map has one length only, which then serves both ends.
Contour lengthened(const Contour& contour, double factor) {
  if (contour.stretch == 0.0) {
    return {factor * contour.scale, contour.thickness};
  }
  return {std::sqrt(factor) * contour.scale, contour.thickness, contour.stretch + std::log(factor)};
}

Contour widened(const Contour& contour, double factor) {
  if (contour.stretch == 0.0) {
    return lengthened(contour, factor);
  }
  return {std::sqrt(factor) * contour.scale, contour.thickness, contour.stretch - std::log(factor)};
}

double binomial(int n, int k) {
  double result = 1;
  for (int j = 1; j <= k; ++j) {
    result = result * (n - k + j) / j;
  }
  return result;
}

}  // namespace carillon
