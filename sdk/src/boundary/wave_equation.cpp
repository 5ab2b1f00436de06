#include "boundary/wave_equation.hpp"

#include <cmath>

#include "boundary/limits.hpp"

namespace carillon::sdk {
namespace {

using Quadratic = std::array<Complex, 3>;

/// A limit is measured to about a tenth of this.
constexpr double rounding = 1e-12;

Complex power(Complex base, int exponent) {
  Complex result = 1;
  for (int k = 0; k < exponent; ++k) {
    result *= base;
  }
  return result;
}

Complex at(const Quadratic& q, Complex omega) { return q[0] + omega * (q[1] + omega * q[2]); }

/// c - b^2 / 4, for a b that is linear.
Quadratic less_quarter_square(const Quadratic& c, const Quadratic& b) {
  return {c[0] - b[0] * b[0] / 4.0, c[1] - b[0] * b[1] / 2.0, c[2] - b[1] * b[1] / 4.0};
}

/// What is left of q on completing the square.
Complex gap(const Quadratic& q) {
  const Complex rest = q[0] - q[1] * q[1] / (4.0 * q[2]);
  return std::abs(rest) < rounding * (1 + 100 * std::abs(q[0] - rest)) ? 0 : rest;
}

/// The root of q that grows as +omega. Its cut joins the two zeros of q.
Complex root(const Quadratic& q, Complex omega) {
  const Complex linear = std::sqrt(q[2]) * (omega + q[1] / (2.0 * q[2]));
  return gap(q) == 0.0 ? linear : linear * std::sqrt(1.0 + gap(q) / (linear * linear));
}

}  // namespace

const std::vector<Complex>& WaveEquation::heights() {
  static const std::vector<Complex> all = [] {
    std::vector<Complex> nodes = horizon_limit().nodes;
    const std::vector<Complex> far = infinity_limit().nodes;
    nodes.insert(nodes.end(), far.begin(), far.end());
    nodes.insert(nodes.end(), {1e6, 1e7});
    return nodes;
  }();
  return all;
}

void WaveEquation::add(const Derivative& derivative, std::span<const Complex> coefficient,
                       std::span<const Complex> leading) {
  static const Rule<Complex> near = horizon_limit();
  static const Rule<Complex> far = infinity_limit();
  const auto ratio = [&](std::size_t k) { return coefficient[k] / leading[k]; };
  Limits limits{.derivative = derivative};
  const std::size_t first_far = near.nodes.size();
  for (std::size_t k = 0; k < first_far; ++k) {
    limits.near += near.weights[k] * power(near.nodes[k], 2 - derivative.r) * ratio(k);
  }
  // Differences from one of the values round less than the values do.
  for (std::size_t k = 0; k < far.nodes.size(); ++k) {
    limits.far += far.weights[k] * (ratio(first_far + k) - ratio(first_far));
  }
  limits.far += ratio(first_far);
  for (std::size_t k = 0; k < far.nodes.size(); ++k) {
    limits.slope += far.weights[k] * far.nodes[k] * (ratio(first_far + k) - limits.far);
  }

  // A coefficient such as exp(-r / 100) is no series in 1/r, and is read further out instead.
  const std::size_t last = heights().size() - 1;
  const Complex change = ratio(last - 1) - ratio(last);
  const double size = 1 + std::abs(ratio(last));
  if (!(std::abs(limits.far + limits.slope / heights()[last] - ratio(last)) <
        100 * rounding * size)) {
    limits.slope = change / (1.0 / heights()[last - 1] - 1.0 / heights()[last]);
    limits.far = ratio(last) - limits.slope / heights()[last];
  }
  constexpr double settled = 1e-3;
  settles_ = settles_ && std::abs(change) < settled * size;
  terms_.push_back(limits);
}

Quadratic WaveEquation::sum(Complex Limits::*limit, int radial_order, int m) const {
  Quadratic result{};
  for (const Limits& term : terms_) {
    if (const Derivative& d = term.derivative; d.r == radial_order) {
      result.at(d.t) +=
          term.*limit * power(-unit_i, d.t) * power(unit_i * static_cast<double>(m), d.phi);
    }
  }
  return result;
}

Quadratic WaveEquation::wave_number_squared(int m) const {
  return less_quarter_square(sum(&Limits::far, 0, m), sum(&Limits::far, 1, m));
}

bool WaveEquation::carries_waves() const {
  return settles_ && wave_number_squared(0)[2].real() > std::sqrt(rounding);
}

// s (s - 1) + b s + c = 0.
Complex WaveEquation::ingoing(Complex omega, int m) const {
  Quadratic b = sum(&Limits::near, 1, m);
  b[0] -= 1;
  return -at(b, omega) / 2.0 -
         unit_i * root(less_quarter_square(sum(&Limits::near, 0, m), b), omega);
}

// lambda^2 + B lambda + C = 0, and (2 lambda + B) p + B1 lambda + C1 = 0.
FarWave WaveEquation::outgoing(Complex omega, int m) const {
  const Complex k = root(wave_number_squared(m), omega);
  const Complex lambda = unit_i * k - at(sum(&Limits::far, 1, m), omega) / 2.0;
  const Complex tail =
      at(sum(&Limits::slope, 1, m), omega) * lambda + at(sum(&Limits::slope, 0, m), omega);
  return {lambda, -tail / (2.0 * unit_i * k)};
}

double WaveEquation::mass_squared(int m) const { return -gap(wave_number_squared(m)).real(); }

double WaveEquation::remainder(const FarWave& wave, Complex omega, int m) const {
  Complex leading;
  Complex next;
  for (int order = 0; order <= 2; ++order) {
    const Complex far = at(sum(&Limits::far, order, m), omega);
    leading += far * power(wave.lambda, order);
    next += at(sum(&Limits::slope, order, m), omega) * power(wave.lambda, order) +
            far * static_cast<double>(order) * power(wave.lambda, order - 1) * wave.power;
  }
  return std::abs(leading) + std::abs(next);
}

}  // namespace carillon::sdk
