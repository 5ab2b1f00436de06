// Does the plugin supply every derivative that its terms declare, and analytically in r?
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "check/checks.hpp"

namespace carillon::check {
namespace {

constexpr double step = 1e-4;
constexpr double tolerance = 1e-5;
constexpr Complex unwritten(std::numeric_limits<double>::quiet_NaN(), 0);

std::string term_name(const Specimen& specimen, std::size_t index) {
  const LinearizedEquations& equations = specimen.hole().equations();
  const auto& [equation, field, d] = equations.terms()[index];
  std::string name;
  for (const auto& [along, count] :
       {std::pair{"t", d.t}, {"r", d.r}, {"chi", d.chi}, {"phi", d.phi}}) {
    if (count > 0) {
      name += count == 1 ? fmt::format("d_{} ", along) : fmt::format("d_{}^{} ", along, count);
    }
  }
  return fmt::format("{}{} in {}", name, specimen.fields()[field].name,
                     equations.names()[equation]);
}

// An analytic function has the same slope along the real and the imaginary direction.
std::string coefficients_fault(const Specimen& specimen) {
  const LinearizedEquations& equations = specimen.hole().equations();
  const std::vector<double> sizes = equation_sizes(equations);
  const Complex centre = Specimen::probe().height[1];
  const Complex i(0, 1);
  const std::array heights{centre + step, centre - step, centre + i * step, centre - i * step};
  std::vector<Complex> values(equations.terms().size() * heights.size(), unwritten);
  equations.coefficients({heights, Specimen::probe().chi.first(1)}, values);

  for (std::size_t k = 0; k < equations.terms().size(); ++k) {
    const Complex* c = &values[k * heights.size()];
    const double mismatch = std::abs(i * (c[0] - c[1]) - (c[2] - c[3])) / (2 * step);
    if (!std::isfinite(mismatch)) {
      return fmt::format("the coefficient of {} is not written, or not finite",
                         term_name(specimen, k));
    }
    if (mismatch > tolerance * sizes[equations.terms()[k].equation]) {
      return fmt::format(
          "the coefficient of {} is not analytic in r, which is complex; it must not use abs, "
          "real or conj",
          term_name(specimen, k));
    }
  }
  return {};
}

std::string factor_fault(const Specimen& specimen, int field, const Family& family, int order) {
  const Wave wave{{0.53, -0.09}, 1, family.name};
  const auto at = [&](double offset) {
    std::vector<Complex> values(order + 1, unwritten);
    specimen.hole().factors().log_factor(field, wave, Specimen::probe().height[1] + offset, values);
    return values;
  };
  const std::vector<Complex> centre = at(0);
  const std::vector<Complex> above = at(step);
  const std::vector<Complex> below = at(-step);
  for (int k = 1; k <= order; ++k) {
    const Complex slope = (above[k - 1] - below[k - 1]) / (2 * step);
    if (!(std::abs(slope - centre[k]) <= tolerance * (1 + std::abs(slope)))) {
      return fmt::format(
          "the equations are of order {} in r, but derivative {} of the asymptotic factor of {} is "
          "missing, or is not the slope of the one before",
          order, k, specimen.fields()[field].name);
    }
  }
  return {};
}

}  // namespace

Outcome derivatives(const Specimen& specimen) {
  if (const std::string fault = coefficients_fault(specimen); !fault.empty()) {
    return failed(fault);
  }
  std::vector<int> radial_orders(specimen.fields().size());
  for (const Term& term : specimen.hole().equations().terms()) {
    radial_orders[term.field] = std::max(radial_orders[term.field], term.derivative.r);
  }
  for (const Family& family : specimen.theory().description().families) {
    for (int field = 0; field < std::ssize(radial_orders); ++field) {
      const std::string fault = factor_fault(specimen, field, family, radial_orders[field]);
      if (!fault.empty()) {
        return failed(fault);
      }
    }
  }
  return passed(fmt::format("up to order {} in r, and analytic", std::ranges::max(radial_orders)));
}

}  // namespace carillon::check
