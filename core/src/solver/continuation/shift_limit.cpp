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
  return changes.backward ? other_parity(changes.power, changes.forward[k], (*changes.backward)[k])
                          : 0.0;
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

// Neville's scheme: the parabola through three points, and the line through the first two.
Shift limit_of(const Changes& changes) {
  std::array<double, 3> x{};
  std::array<Complex, 3> y{};
  for (std::size_t k = 0; k < x.size(); ++k) {
    const double offset = changes.h * static_cast<double>(k + 1);
    x[k] = std::pow(offset, changes.two_sided ? 2 : changes.power);
    y[k] = (changes.forward[k] - other_parity(changes, k)) / std::pow(offset, changes.power);
  }
  const auto line = [&](std::size_t a, std::size_t b) {
    return (x[b] * y[a] - x[a] * y[b]) / (x[b] - x[a]);
  };
  const Complex parabola = (x[2] * line(0, 1) - x[0] * line(1, 2)) / (x[2] - x[0]);
  return {parabola, std::abs(parabola - line(0, 1))};
}

}  // namespace carillon
