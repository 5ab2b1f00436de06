#include "boundary/wave_factors.hpp"

#include <algorithm>

namespace carillon::sdk {
namespace {

/// Adds power log(base), and its derivatives, where d base / dr = 1.
void add_power(Complex power, Complex base, std::span<Complex> derivatives) {
  const Complex inverse = std::conj(base) / std::norm(base);
  derivatives[0] += power * Complex(std::log(std::norm(base)) / 2, std::arg(base));
  Complex term = power * inverse;
  for (std::size_t k = 1; k < derivatives.size(); ++k) {
    derivatives[k] += term;
    term *= -static_cast<double>(k) * inverse;
  }
}

}  // namespace

void WaveFactors::log_factor(int field, const Wave& wave, Complex height,
                             std::span<Complex> derivatives) const {
  if (derivatives.empty()) {
    return;
  }
  constexpr Complex i(0, 1);
  const Horizon& horizon = boundaries_.horizon;
  const FieldSpec& spec = fields_->at(field);
  const auto found = waves_.find(wave.family);
  const Dispersion massless;
  const auto [sigma, k, nu] =
      (found == waves_.end() ? massless : found->second).at(boundaries_, wave.omega, wave.m);
  const double p = spec.horizon_power;
  const double q = spec.infinity_power;

  std::ranges::fill(derivatives, 0);
  derivatives[0] = i * k * (horizon.radius + height);
  if (derivatives.size() > 1) {
    derivatives[1] = i * k;
  }
  add_power(-i * sigma - p, height, derivatives);
  add_power(i * (sigma - nu) - p, height + horizon.clearance, derivatives);
  add_power(2.0 * i * nu + q + 2 * p, height + horizon.radius, derivatives);
}

}  // namespace carillon::sdk
