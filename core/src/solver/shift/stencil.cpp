#include "shift/stencil.hpp"

#include <algorithm>
#include <cmath>

namespace carillon {
namespace {

/// The power of the step in the error. Higher coefficients round more, and so need longer steps.
int accuracy_for(int order) { return order == 1 ? 4 : 6; }

/// Left out of a stencil, its outermost nodes lower that power by as many.
constexpr int outermost = 2;

/// The coefficient of t^k in Lagrange's polynomial, which is 1 at node i and 0 at t = 0.
double weight(std::span<const double> nodes, std::size_t i, int k) {
  std::vector<double> polynomial{0, 1 / nodes[i]};
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    if (j == i) {
      continue;
    }
    polynomial.push_back(0);
    for (std::size_t power = polynomial.size() - 1; power > 0; --power) {
      polynomial[power] =
          (polynomial[power - 1] - nodes[j] * polynomial[power]) / (nodes[i] - nodes[j]);
    }
  }
  return polynomial.at(k);
}

Vector weighted_sum(std::span<const double> nodes, int k, std::span<const Vector> changes) {
  Vector sum = Vector::Zero(changes.front().size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    sum += weight(nodes, i, k) * changes[i];
  }
  return sum;
}

}  // namespace

Stencil::Stencil(int order, double step, bool two_sided) : order_(order) {
  const int count = order + accuracy_for(order) - 1;
  for (int k = 1; k <= (two_sided ? count / 2 : count); ++k) {
    nodes_.push_back(k * step);
    if (two_sided) {
      nodes_.push_back(-k * step);
    }
  }
}

double Stencil::natural_step(int order) {
  constexpr double rounding = 3e-15;
  return std::pow(rounding, 1.0 / (order + accuracy_for(order)));
}

Vector Stencil::coefficient(int k, std::span<const Vector> changes) const {
  return weighted_sum(nodes_, k, changes);
}

// The last correction of the highest coefficient, beside that for 1 / (1 - t), whose scale is 1.
double Stencil::coarseness(std::span<const Vector> changes) const {
  const std::span inner = std::span(nodes_).first(nodes_.size() - outermost);
  const int power = accuracy_for(order_) - outermost;
  double of_unit_scale = 0;
  for (std::size_t i = 0; i < inner.size(); ++i) {
    of_unit_scale +=
        weight(inner, i, order_) * std::pow(inner[i], inner.size() + 1) * (1 + inner[i]);
  }
  const Vector full = coefficient(order_, changes);
  const double correction =
      (full - weighted_sum(inner, order_, changes)).norm() / std::max(1.0, full.norm());
  return nodes_.front() * std::pow(correction / std::abs(of_unit_scale), 1.0 / power);
}

double Stencil::magnification() const {
  double squares = 0;
  double sum = 0;
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    const double own = weight(nodes_, i, order_);
    squares += own * own;
    sum += own;
  }
  return std::sqrt(squares + sum * sum);
}

}  // namespace carillon
