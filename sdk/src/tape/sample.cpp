#include "tape/sample.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "tape/program.hpp"

namespace carillon::sdk {
namespace {

/// The bound is of first order, and leaves out the rounding of the tape's own constants.
constexpr double safety = 16;

double size(Complex z) { return std::abs(z.real()) + std::abs(z.imag()); }

/// The derivative of a function of one argument, at x.
Complex slope_at(Operation function, Complex x, Complex value) {
  switch (function) {
    case Operation::invert:
      return -value * value;
    case Operation::sqrt:
      return 0.5 / value;
    case Operation::exp:
      return value;
    case Operation::log:
      return 1.0 / x;
    case Operation::sin:
      return std::cos(x);
    case Operation::atan:
      return 1.0 / (1.0 + x * x);
    default:
      return -std::sin(x);
  }
}

}  // namespace

bool Rounded::is_finite() const { return std::isfinite(size(value)) && std::isfinite(error); }

bool Rounded::vanishes() const {
  return is_finite() && size(value) <= safety * std::numeric_limits<double>::epsilon() * error;
}

Rounded operator+(const Rounded& a, const Rounded& b) {
  const Complex sum = a.value + b.value;
  return {sum, a.error + b.error + size(sum)};
}

Rounded operator*(const Rounded& a, const Rounded& b) {
  const Complex product = a.value * b.value;
  // The last term matters when both factors are rounding alone.
  return {product, a.error * size(b.value) + b.error * size(a.value) + size(product) +
                       a.error * b.error * std::numeric_limits<double>::epsilon()};
}

Rounded operator*(double factor, const Rounded& a) {
  return {factor * a.value, std::abs(factor) * (a.error + size(a.value))};
}

Rounded Sample::computed(const Node& node) const {
  switch (node.operation) {
    case Operation::one:
      return {1.0};
    case Operation::input: {
      const Input input = Tape::input_of(node);
      return {input.source == imaginary_source ? Complex(0, 1) : inputs_(input)};
    }
    case Operation::add:
      return values_.at(node.a) + node.c * values_.at(node.b);
    case Operation::multiply:
      return values_.at(node.a) * values_.at(node.b);
    default:
      const Rounded x = node.c * values_.at(node.a);
      const Complex value = evaluate(node.operation, x.value);
      const double carried = size(slope_at(node.operation, x.value, value)) * x.error;
      return {value, (x.error == 0 ? 0 : carried) + size(value)};
  }
}

Rounded Sample::value_of(int top) {
  if (top >= std::ssize(values_)) {
    values_.resize(top + 1, {0, -1});
  }
  const auto is_known = [&](int node) { return !(values_[node].error < 0); };
  for (std::vector<int> pending{top}; !is_known(top);) {
    const Node& node = tape_->nodes()[pending.back()];
    const bool leaf = node.operation == Operation::one || node.operation == Operation::input;
    if (!leaf && !is_known(node.a)) {
      pending.push_back(node.a);
    } else if (node.is_binary() && !is_known(node.b)) {
      pending.push_back(node.b);
    } else {
      values_[pending.back()] = computed(node);
      pending.pop_back();
    }
  }
  return values_.at(top);
}

Rounded Sample::operator()(const Jet& jet) { return jet.scale() * value_of(jet.node()); }

std::map<int, Rounded> Sample::gradient(const Jet& jet) {
  const std::vector<int> under = tape_->nodes_under(jet, variable_source);
  adjoints_.resize(std::max<std::size_t>(adjoints_.size(), jet.node() + 1));
  for (const int k : under) {
    adjoints_[k] = {k == jet.node() ? jet.scale() : 0};
  }
  std::map<int, Rounded> result;
  for (auto k = under.rbegin(); k != under.rend(); ++k) {
    const Node& node = tape_->nodes()[*k];
    const Rounded adjoint = adjoints_[*k];
    const auto add = [&](int operand, const Rounded& part) {
      Rounded& sum = adjoints_[operand];
      sum = sum + part;
    };
    if (node.operation == Operation::input) {
      result[node.a] = adjoint;
    } else if (node.operation == Operation::add) {
      add(node.a, adjoint);
      add(node.b, node.c * adjoint);
    } else if (node.operation == Operation::multiply) {
      add(node.a, adjoint * value_of(node.b));
      add(node.b, adjoint * value_of(node.a));
    } else {
      const Complex x = node.c * value_of(node.a).value;
      const Complex slope = node.c * slope_at(node.operation, x, value_of(*k).value);
      add(node.a, adjoint * Rounded{slope, size(slope)});
    }
  }
  return result;
}

// The mixing function of SplitMix64 (Steele, Lea and Flood, 2014).
double arbitrary(const Input& input, unsigned seed) {
  const Derivative& d = input.derivative;
  std::uint64_t state = seed;
  for (const int part : {static_cast<int>(input.source), input.index, d.t, d.r, d.chi, d.phi}) {
    state += 0x9E3779B97F4A7C15U + static_cast<unsigned>(part);
    state = (state ^ (state >> 30U)) * 0xBF58476D1CE4E5B9U;
    state = (state ^ (state >> 27U)) * 0x94D049BB133111EBU;
    state ^= state >> 31U;
  }
  return 0.5 + std::ldexp(static_cast<double>(state >> 11U), -54);
}

}  // namespace carillon::sdk
