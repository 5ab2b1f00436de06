#include "fields/latitudes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bases/radial_basis.hpp"

namespace carillon {
namespace {

constexpr int stencil = 8;

bool on_axis(double chi) { return std::abs(chi) == 1; }

/// At 0, the polynomial through values at 1, 2, 3, ...
Complex extrapolate(std::span<const Complex> values) {
  const auto count = static_cast<int>(values.size());
  Complex sum;
  for (int k = 0; k < count; ++k) {
    sum += (k % 2 == 0 ? 1 : -1) * binomial(count, k + 1) * values[k];
  }
  return sum;
}

}  // namespace

Latitudes::Latitudes(std::vector<double> wanted, int highest_l) : wanted_(std::move(wanted)) {
  const double step = 0.3 / (highest_l + 10);
  for (const double chi : wanted_) {
    for (int k = 1; k <= (on_axis(chi) ? stencil : 1); ++k) {
      nodes_.push_back(on_axis(chi) ? chi * std::cos(k * step) : chi);
    }
  }
}

double Latitudes::collect(std::span<const Complex> at_nodes, std::span<Complex> values) const {
  double error = 0;
  std::size_t node = 0;
  for (std::size_t j = 0; j < wanted_.size(); ++j) {
    if (!on_axis(wanted_[j])) {
      values[j] = at_nodes[node++];
      continue;
    }
    const std::span<const Complex> near = at_nodes.subspan(node, stencil);
    node += stencil;
    values[j] = extrapolate(near);
    // For a pole in theta, the last order changes the sum by a tenth of the nearest value or more.
    const double change = std::abs(values[j] - extrapolate(near.first(stencil - 1)));
    if (change > 0.01 * std::max(std::abs(near.front()), std::abs(near.back()))) {
      values[j] = {NAN, NAN};
    } else {
      error = std::max(error, change);
    }
  }
  return error;
}

}  // namespace carillon
