// A jet is a function on spacetime together with all its derivatives:
//
//   const Jet sigma = r * r + a * a * chi * chi;
//   const Jet slope = partial(1 / sigma, Coordinate::r);
//
// Arithmetic on jets is recorded rather than carried out. The SDK differentiates the record
// automatically, and replays it at the grid points. A jet therefore has no value to compare or
// print, and is valid only inside the FieldTheory::define call that made it.
#pragma once

#include <concepts>
#include <functional>
#include <type_traits>

#include "carillon/sdk/mistakes.hpp"

namespace carillon::sdk {

class Tape;

/// The coordinates in their order as tensor indices; chi = cos(theta).
enum class Coordinate { t, r, chi, phi };

class Jet {
 public:
  Jet() = default;
  Jet(double constant) : scale_(constant) {}  // NOLINT(google-explicit-constructor)
  Jet(Tape* tape, int node, double scale)
      : tape_(tape), node_(scale == 0 ? 0 : node), scale_(scale) {}

  /// Whether the jet is zero by construction, as a parameter held at an origin of zero is.
  [[nodiscard]] bool is_zero() const { return scale_ == 0; }

  // A jet is scale() times a node of the tape, and node 0 is the constant 1.
  [[nodiscard]] Tape* tape() const { return tape_; }
  [[nodiscard]] int node() const { return node_; }
  [[nodiscard]] double scale() const { return scale_; }

  /// Catches std::sqrt(jet) and its kin. A conversion to double would spoil `on ? jet : 0.0`.
  template <std::same_as<long double> Number>
  operator Number() const {
    mistake::jet_as_number<Number>();
    return 0;
  }

 private:
  Tape* tape_ = nullptr;
  int node_ = 0;
  double scale_ = 0;
};

Jet operator+(const Jet& a, const Jet& b);
Jet operator-(const Jet& a, const Jet& b);
Jet operator*(const Jet& a, const Jet& b);
Jet operator/(const Jet& a, const Jet& b);
Jet operator-(const Jet& a);
inline Jet& operator+=(Jet& a, const Jet& b) { return a = a + b; }
inline Jet& operator-=(Jet& a, const Jet& b) { return a = a - b; }
inline Jet& operator*=(Jet& a, const Jet& b) { return a = a * b; }
inline Jet& operator/=(Jet& a, const Jet& b) { return a = a / b; }

/// A jet and a plain number, in either order. Exact overloads keep the built-in operators out.
template <class A, class B>
concept JetAndNumber = (std::same_as<A, Jet> && std::is_arithmetic_v<B>) ||
                       (std::is_arithmetic_v<A> && std::same_as<B, Jet>);

template <class A, JetAndNumber<A> B>
Jet operator+(const A& a, const B& b) {
  return Jet(a) + Jet(b);
}
template <class A, JetAndNumber<A> B>
Jet operator-(const A& a, const B& b) {
  return Jet(a) - Jet(b);
}
template <class A, JetAndNumber<A> B>
Jet operator*(const A& a, const B& b) {
  return Jet(a) * Jet(b);
}
template <class A, JetAndNumber<A> B>
Jet operator/(const A& a, const B& b) {
  return Jet(a) / Jet(b);
}

// r may be complex, and these take the principal branch: keep the arguments of sqrt, log and
// fractional powers away from the negative real axis, by taking powers of r out first.
Jet sqrt(const Jet& a);
Jet exp(const Jet& a);
Jet log(const Jet& a);
Jet sin(const Jet& a);
Jet cos(const Jet& a);
Jet atan(const Jet& a);
Jet pow(const Jet& a, double exponent);

Jet partial(const Jet& a, Coordinate along);

/// f'(x), for any function written with jets.
Jet derivative(const std::function<Jet(const Jet&)>& f, const Jet& x);

/// The part of `a` that remains with no perturbation.
Jet unperturbed(const Jet& a);

// What a jet cannot do.

template <class A, class B>
concept BothJets = std::same_as<A, Jet> && std::same_as<B, Jet>;
template <class A, class B>
concept HoldsJet = BothJets<A, B> || JetAndNumber<A, B>;

template <class A, HoldsJet<A> B>
bool operator==(const A& /*a*/, const B& /*b*/) {
  mistake::jet_compared<A>();
  return false;
}
template <class A, HoldsJet<A> B>
int operator<=>(const A& /*a*/, const B& /*b*/) {
  mistake::jet_compared<A>();
  return 0;
}
template <class A, HoldsJet<A> B>
Jet operator^(const A& /*a*/, const B& /*b*/) {
  mistake::caret_as_power<A>();
  return {};
}
template <std::same_as<Jet> A>
Jet abs(const A& a) {
  mistake::absolute_value<A>();
  return a;
}

}  // namespace carillon::sdk
