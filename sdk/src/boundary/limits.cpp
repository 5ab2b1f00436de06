#include "boundary/limits.hpp"

#include <cmath>
#include <numbers>

namespace carillon::sdk {

using std::numbers::pi;

Rule<Complex> horizon_limit(double height) {
  constexpr int points = 6;
  const double radius = 1e-3 * (1 + height);
  Rule<Complex> rule;
  for (int k = 0; k < points; ++k) {
    rule.nodes.push_back(height + std::polar(radius, 2 * pi * (k + 0.5) / points));
    rule.weights.push_back(1.0 / points);
  }
  return rule;
}

Rule<Complex> infinity_limit() {
  constexpr int points = 7;
  constexpr double furthest = 2000;
  Rule<Complex> rule;
  double binomial = 1;
  for (int k = 1; k <= points; ++k) {
    binomial *= static_cast<double>(points - k + 1) / k;
    rule.nodes.emplace_back(furthest / k);
    rule.weights.push_back(k % 2 == 1 ? binomial : -binomial);
  }
  return rule;
}

Rule<double> sphere_mean(int points) {
  Rule<double> rule;
  for (int k = 0; k < points; ++k) {
    const double theta = pi * (k + 0.5) / points;
    double weight = 1;
    for (int j = 1; 2 * j <= points; ++j) {
      weight -= 2 * std::cos(2 * j * theta) / (4.0 * j * j - 1);
    }
    rule.nodes.push_back(std::cos(theta));
    rule.weights.push_back(weight / points);
  }
  return rule;
}

std::vector<double> means(const Program& program, const Bindings& bindings,
                          const Rule<Complex>& radial, const Rule<double>& angular) {
  const Grid grid{radial.nodes, angular.nodes};
  const std::vector<Complex> values = program.run(bindings, grid);
  std::vector<double> result(values.size() / grid.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    const std::size_t point = k % grid.size();
    result[k / grid.size()] += values[k].real() * radial.weights[point / grid.chi.size()] *
                               angular.weights[point % grid.chi.size()];
  }
  return result;
}

}  // namespace carillon::sdk
