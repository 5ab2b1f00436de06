#include "carillon/sdk/jet.hpp"

#include <cmath>
#include <stdexcept>

#include "tape/tape.hpp"

namespace carillon::sdk {
namespace {

bool is_constant(const Jet& a) { return a.node() == 0; }

Tape& tape_of(const Jet& a, const Jet& b) {
  if (!is_constant(a) && !is_constant(b) && a.tape() != b.tape()) {
    throw std::logic_error("a jet was kept from one call of define() to the next");
  }
  return *(is_constant(a) ? b : a).tape();
}

}  // namespace

Jet operator+(const Jet& a, const Jet& b) {
  return is_constant(a) && is_constant(b) ? sum_of_scales(a.scale(), b.scale())
                                          : tape_of(a, b).add(a, b);
}

Jet operator*(const Jet& a, const Jet& b) {
  return is_constant(a) && is_constant(b) ? a.scale() * b.scale() : tape_of(a, b).multiply(a, b);
}

Jet operator-(const Jet& a) { return {a.tape(), a.node(), -a.scale()}; }
Jet operator-(const Jet& a, const Jet& b) { return a + -b; }

Jet operator/(const Jet& a, const Jet& b) {
  if (b.is_zero()) {
    throw std::domain_error("the theory divides by something that is zero on the background");
  }
  return a * (is_constant(b) ? 1 / b.scale() : b.tape()->invert(b));
}

Jet sqrt(const Jet& a) {
  return is_constant(a) ? std::sqrt(a.scale()) : a.tape()->apply(Operation::sqrt, a);
}
Jet exp(const Jet& a) {
  return is_constant(a) ? std::exp(a.scale()) : a.tape()->apply(Operation::exp, a);
}
Jet log(const Jet& a) {
  return is_constant(a) ? std::log(a.scale()) : a.tape()->apply(Operation::log, a);
}
Jet sin(const Jet& a) {
  return is_constant(a) ? std::sin(a.scale()) : a.tape()->apply(Operation::sin, a);
}
Jet cos(const Jet& a) {
  return is_constant(a) ? std::cos(a.scale()) : a.tape()->apply(Operation::cos, a);
}

Jet atan(const Jet& a) {
  return is_constant(a) ? std::atan(a.scale()) : a.tape()->apply(Operation::atan, a);
}

Jet pow(const Jet& a, double exponent) {
  constexpr double largest_repeated = 64;
  if (exponent != std::round(exponent) || std::abs(exponent) > largest_repeated) {
    return exp(exponent * log(a));
  }
  Jet result = 1;
  for (int k = 0; k < std::abs(exponent); ++k) {
    result *= a;
  }
  return exponent < 0 ? 1 / result : result;
}

Jet partial(const Jet& a, Coordinate along) {
  return is_constant(a) ? Jet() : a.tape()->partial(a, along);
}

Jet derivative(const std::function<Jet(const Jet&)>& f, const Jet& x) {
  // A plain number has no tape of its own, though f may use jets that have.
  Tape* tape = x.tape() != nullptr ? x.tape() : Tape::in_use();
  if (tape != nullptr) {
    return tape->derivative(f, x);
  }
  Tape scratch;
  return scratch.derivative(f, x).scale();
}

Jet unperturbed(const Jet& a) { return is_constant(a) ? a : a.tape()->unperturbed(a); }

}  // namespace carillon::sdk
