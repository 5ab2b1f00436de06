// With K = omega (r^2 + a^2) - a m - q Q r, d = r_+ - r_- and u = (r - r_+) / (r - r_-),
//
//   d^2 (u d/du)^2 R + [K^2 - Delta (mu^2 r^2 + A + a^2 omega^2 - 2 a m omega)] R = 0,
//   R = exp(i k r) (r - r_-)^p u^rho sum a_n u^n,
//
// where rho = -i K(r_+) / d and p = -1 + i (2 omega^2 - mu^2 - q Q omega) / k.
#include "support/massive_scalar.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace carillon::test {
namespace {

using Real = long double;
using Number = std::complex<Real>;

constexpr Number i(0, 1);
constexpr Real one = 1;

/// The spheroidal eigenvalue, for c^2 = a^2 k^2. chi^2 links l to l - 2 and l + 2.
Number separation_constant(int l, int m, Number c2) {
  const auto link = [m](int j) {
    return j <= std::abs(m) ? 0 : one * (j * j - m * m) / (4 * j * j - 1);
  };
  const auto diagonal = [&](int j) { return one * j * (j + 1) - c2 * (link(j) + link(j + 1)); };
  Number value = diagonal(l);
  for (int count = 0; count < 60; ++count) {
    Number above = 0;
    for (int j = l + 30; j > l; j -= 2) {
      above = c2 * c2 * link(j) * link(j - 1) / (diagonal(j) - value - above);
    }
    Number below = 0;
    for (int j = std::abs(m) + (l - m) % 2; j < l; j += 2) {
      below = c2 * c2 * link(j + 1) * link(j + 2) / (diagonal(j) - value - below);
    }
    value = diagonal(l) - above - below;
  }
  return value;
}

Number fraction(const MassiveScalar& field, Number omega) {
  const Real a = field.spin;
  const Real mu2 = one * field.field_mass * field.field_mass;
  const Real coulomb = one * field.field_charge * field.charge;
  const Real d = 2 * std::sqrt(1 - a * a - one * field.charge * field.charge);
  const Number k = field.bound ? i * std::sqrt(mu2 - omega * omega)
                               : omega * std::sqrt(one - mu2 / (omega * omega));
  const auto big_k = [&](Real r) { return omega * (r * r + a * a) - a * field.m - coulomb * r; };
  const Number rho = -i * big_k(1 + d / 2) / d;
  const Number p = -one + i * (2 * one * omega * omega - mu2 - coulomb * omega) / k;
  const Number lambda = separation_constant(field.l, field.m, a * a * k * k) +
                        a * omega * (a * omega - 2 * one * field.m);

  // Times (1 - u)^2, the term of the series' equation with no derivative is u (c1 + c2 u).
  const auto linear = [&](Real u) {
    const Real v = 1 - u;
    const Real r = 1 - d / 2 + d / v;
    const Number g = i * k * d * u / (v * v) + p * u / v + rho;
    const Number slope = i * k * d * u * (1 + u) / (v * v * v) + p * u / (v * v);
    return (g * g + slope + big_k(r) * big_k(r) / (d * d) - u / (v * v) * (mu2 * r * r + lambda)) *
           (v * v / u);
  };
  const Number c2 = (linear(-1) - linear(-2));
  const Number c1 = linear(-1) + c2;
  const Number b1 = 2 * one * (i * k * d + p - 2 * one * rho);
  const Number b2 = 2 * one * (rho - p);

  // The tail fades as exp(-4 Re sqrt(-2 i k d n) / sqrt(2)).
  const Real fading = std::sqrt(-i * k * d).real();
  const auto depth = static_cast<int>(std::clamp<Real>(150 / (fading * fading), 200, 2e6));
  Number ratio = 0;
  for (int index = depth; index >= 1; --index) {
    const Real n = index;
    ratio = -((n - 1) * (n - 1 + b2) + c2) /
            (-2 * n * n + b1 * n + c1 + (n + 1) * (n + 1 + 2 * one * rho) * ratio);
  }
  return c1 + (one + 2 * one * rho) * ratio;
}

}  // namespace

std::complex<double> MassiveScalar::root_near(std::complex<double> start) const {
  Number last = start;
  Number last_value = fraction(*this, last);
  Number next = last + 1e-9L * std::abs(std::abs(last) - field_mass);
  for (int count = 0; count < 40; ++count) {
    const Number value = fraction(*this, next);
    const Number step = -value * (next - last) / (value - last_value);
    last = next;
    last_value = value;
    next += step;
    if (std::abs(step) < 1e-16L) {
      return std::complex<double>(next);
    }
  }
  throw std::runtime_error("the continued fraction has no root near there");
}

}  // namespace carillon::test
