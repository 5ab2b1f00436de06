#include "continuation/shift_limit.hpp"

#include <cmath>

namespace carillon {
namespace {

/// In units of the noise: a part that is worth removing, and one whose growth can be measured.
constexpr double visible = 3;
constexpr double measurable = 1000;

/// The part of a change whose parity is not that of p.
Complex other_parity(int power, Complex forward, Complex backward) {
  return (forward - (power % 2 == 0 ? backward : -backward)) / 2.0;
}

Complex other_parity(const Changes& changes, std::size_t k) {
  return changes.backward.empty()
             ? 0.0
             : other_parity(changes.power, changes.forward[k], changes.backward[k]);
}

}  // namespace

bool breaks_parity(const Changes& changes, Complex first_backward) {
  return std::abs(other_parity(changes.power, changes.forward[0], first_backward)) >
         visible * changes.noise;
}

bool has_lower_power(const Changes& changes) {
  const double first = std::abs(other_parity(changes, 0));
  return first > measurable * changes.noise &&
         std::abs(other_parity(changes, 1)) < std::pow(2, changes.power) * first;
}

// Neville's scheme: the polynomial through all the points, and that through all but the last.
Shift limit_of(const Changes& changes) {
  std::vector<double> x(changes.forward.size());
  std::vector<Complex> y(x.size());
  for (std::size_t k = 0; k < x.size(); ++k) {
    const double offset = changes.h * static_cast<double>(k + 1);
    x[k] = std::pow(offset, changes.two_sided ? 2 : changes.power);
    y[k] = (changes.forward[k] - other_parity(changes, k)) / std::pow(offset, changes.power);
  }
  Complex before;
  for (std::size_t degree = 1; degree < x.size(); ++degree) {
    before = y[0];
    for (std::size_t k = 0; k + degree < x.size(); ++k) {
      y[k] = (x[k + degree] * y[k] - x[k] * y[k + 1]) / (x[k + degree] - x[k]);
    }
  }
  return {y[0], std::abs(y[0] - before)};
}

}  // namespace carillon
