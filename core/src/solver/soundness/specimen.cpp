#include "soundness/specimen.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "continuation/path.hpp"
#include "solve/mode_setting.hpp"
#include "soundness/violation.hpp"

namespace carillon::check {

Specimen::Specimen(const Theory& theory, const ParameterValues& values) : theory_(&theory) {
  constexpr double accuracy = 1e-12;
  hole_ = hole_on_contour(theory, values, {std::arg(scale())}, accuracy);
}

bool Specimen::at_origin() const { return values() == origin_of(theory_->description(), values()); }

// Two derivatives magnify the last coefficients of a series about 1e4 times, and each further one,
// like the rounding, ten times more.
double Specimen::noise() const {
  const int further = std::max(0, radial_order(hole().equations().terms()) - 2);
  return std::min(std::max(1e4 * hole_.truncation, 1e-9) * std::pow(10.0, further), 1e-6);
}

Complex Specimen::scale() { return std::polar(3.0, 0.4); }

Grid Specimen::probe() {
  static const std::array heights{0.137 * scale(), 0.419 * scale(), 1.283 * scale()};
  static constexpr std::array latitudes{0.271, -0.271, 0.743, -0.743};
  return {heights, latitudes};
}

std::vector<Complex> coefficients_on(const LinearizedEquations& equations, const Grid& grid) {
  std::vector<Complex> values(equations.terms().size() * grid.size());
  equations.coefficients(grid, values);
  return values;
}

std::vector<double> largest_of_each(std::span<const Complex> values, std::size_t length) {
  std::vector<double> largest(values.size() / length);
  for (std::size_t k = 0; k < values.size(); ++k) {
    const double size = std::abs(values[k]);
    largest[k / length] = std::isnan(size) ? std::numeric_limits<double>::infinity()
                                           : std::max(largest[k / length], size);
  }
  return largest;
}

std::vector<double> equation_sizes(const LinearizedEquations& equations, const Grid& grid) {
  const std::vector<double> terms = largest_of_each(coefficients_on(equations, grid), grid.size());
  std::vector<double> sizes(equations.names().size());
  for (std::size_t k = 0; k < terms.size(); ++k) {
    double& size = sizes.at(equations.terms()[k].equation);
    size = std::max(size, terms[k]);
  }
  return sizes;
}

std::string listed(const std::vector<std::string>& names) {
  std::string text;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (k > 0) {
      text += k + 1 == names.size() ? " and " : ", ";
    }
    text += names[k];
  }
  return text;
}

}  // namespace carillon::check
