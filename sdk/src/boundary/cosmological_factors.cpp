#include "boundary/cosmological_factors.hpp"

#include <algorithm>

namespace carillon::sdk {
namespace {

constexpr double latitude = 0.43;
/// A wave of no special kind, at which exponents are compared, and their relative rounding.
constexpr Complex trial_omega(0.71, -0.13);
constexpr int trial_m = 1;
constexpr double rounding = 1e-8;

/// Adds power log(base), and its derivatives, where d base / dr = slope. A distant horizon has a
/// huge power and a base near 1, so `excess`, which is base - 1, must then keep the digits.
void add_logarithm(Complex power, Complex base, double slope, std::span<Complex> derivatives,
                   Complex excess = 1) {
  constexpr double near_one = 1e-4;
  derivatives[0] +=
      power * (std::abs(excess) < near_one
                   ? excess * (1.0 - excess * (0.5 - excess * (1.0 / 3 - excess / 4.0)))
                   : std::log(base));
  const Complex rate = slope / base;
  Complex term = power * rate;
  for (std::size_t k = 1; k < derivatives.size(); ++k) {
    derivatives[k] += term;
    term *= -static_cast<double>(k) * rate;
  }
}

/// The term with d_r^2, if the field has a scalar equation of second order to itself.
std::optional<std::size_t> leading_term(const Linearization& equations, int field) {
  const std::vector<Term>& terms = equations.terms;
  const auto leading = std::ranges::find_if(terms, [&](const Term& term) {
    return term.field == field && term.derivative == Derivative{.r = 2} &&
           equations.spin_weights[term.equation] == 0;
  });
  const auto is_apart = [&](const Term& term) {
    return term.equation != leading->equation ||
           (term.field == field && term.derivative.t + term.derivative.r <= 2);
  };
  return leading != terms.end() && std::ranges::all_of(terms, is_apart)
             ? std::optional(leading - terms.begin())
             : std::nullopt;
}

/// In the distance from the horizon at height `start`, which grows with r if `sense` is 1.
WaveEquation equation_near(const Linearization& equations, const Bindings& bindings,
                           std::size_t leading, double start, double sense) {
  std::vector<Complex> heights = WaveEquation::heights();
  for (Complex& height : heights) {
    height = start + sense * height;
  }
  std::vector<Complex> values = equations.program.run(bindings, {heights, {&latitude, 1}});
  const auto coefficient = [&](std::size_t term) {
    return std::span(values).subspan(term * heights.size(), heights.size());
  };
  WaveEquation limits;
  for (std::size_t k = 0; k < equations.terms.size(); ++k) {
    const auto& [equation, field, derivative] = equations.terms[k];
    if (equation == equations.terms[leading].equation && derivative.chi == 0) {
      for (Complex& value : coefficient(k)) {
        value *= derivative.r == 1 ? sense : 1;
      }
      limits.add(derivative, coefficient(k), coefficient(leading));
    }
  }
  return limits;
}

std::array<Complex, 2> exponents_of(const std::array<WaveEquation, 2>& ends, int power,
                                    Complex omega, int m) {
  const auto sigma = [&](const WaveEquation& end) {
    return unit_i * (end.ingoing(omega, m) + static_cast<double>(power));
  };
  return {sigma(ends[0]), sigma(ends[1])};
}

}  // namespace

CosmologicalFactors::CosmologicalFactors(const std::deque<FieldSpec>& fields,
                                         const Boundaries& boundaries,
                                         const Linearization& equations, const Bindings& bindings)
    : fields_(&fields), horizon_(boundaries.horizon), outer_(boundaries.outer.value()) {
  const std::array<Complex, 2> usual = usual_exponents(trial_omega, trial_m);
  for (int field = 0; field < std::ssize(fields); ++field) {
    if (const std::optional<std::size_t> leading = leading_term(equations, field)) {
      const std::array ends{
          equation_near(equations, bindings, *leading, 0, 1),
          equation_near(equations, bindings, *leading, outer_.radius - horizon_.radius, -1)};
      const std::array read = exponents_of(ends, fields[field].horizon_power, trial_omega, trial_m);
      // Far out, the small circle on which a limit is taken loses digits.
      if (std::abs(read[0] / usual[0] - 1.0) + std::abs(read[1] / usual[1] - 1.0) / outer_.radius >
          rounding) {
        unusual_.emplace(field, ends);
      }
    }
  }
}

std::array<Complex, 2> CosmologicalFactors::usual_exponents(Complex omega, int m) const {
  return {(omega - m * horizon_.angular_velocity) / (2 * horizon_.surface_gravity),
          (omega - m * outer_.angular_velocity) / (2 * outer_.surface_gravity)};
}

void CosmologicalFactors::log_factor(int field, const Wave& wave, Complex height,
                                     std::span<Complex> derivatives) const {
  if (derivatives.empty()) {
    return;
  }
  const FieldSpec& spec = fields_->at(field);
  const auto found = unusual_.find(field);
  const auto [sigma, sigma_c] =
      found == unusual_.end() ? usual_exponents(wave.omega, wave.m)
                              : exponents_of(found->second, spec.horizon_power, wave.omega, wave.m);
  const Complex w = 2 * outer_.surface_gravity * sigma_c;
  const Complex nu = 2.0 * w;
  const double p = spec.horizon_power;
  const double q = spec.infinity_power;
  const Complex radius = horizon_.radius + height;
  const double gap = outer_.radius - horizon_.radius;
  const double behind = outer_.radius + horizon_.radius;

  std::ranges::fill(derivatives, 0);
  add_logarithm(-unit_i * sigma - p, height, 1, derivatives);
  add_logarithm(-unit_i * sigma_c - p, (gap - height) / outer_.radius, -1 / outer_.radius,
                derivatives, -radius / outer_.radius);
  add_logarithm(unit_i * (sigma - nu) - p, height + horizon_.clearance, 1, derivatives);
  add_logarithm(2.0 * unit_i * nu + q + 2 * p, radius, 1, derivatives);
  add_logarithm(unit_i * outer_.beta * w - p, 1.0 + radius / behind, 1 / behind, derivatives,
                radius / behind);
}

}  // namespace carillon::sdk
