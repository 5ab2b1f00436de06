// A jet is a function on spacetime together with all its derivatives:
//
//   const Jet sigma = r * r + a * a * chi * chi;
//   const Jet slope = partial(1 / sigma, Coordinate::r);
//
// Arithmetic on jets is recorded rather than carried out. The SDK differentiates the record
// automatically, and replays it at the grid points. A jet therefore has no value to compare or
// print, and is valid only inside the FieldTheory::define call that made it.
#pragma once

#include <functional>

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

// r may be complex, and these take the principal branch: keep the arguments of sqrt, log and
// fractional powers away from the negative real axis, by taking powers of r out first.
Jet sqrt(const Jet& a);
Jet exp(const Jet& a);
Jet log(const Jet& a);
Jet sin(const Jet& a);
Jet cos(const Jet& a);
Jet pow(const Jet& a, double exponent);

Jet partial(const Jet& a, Coordinate along);

/// f'(x), for any function written with jets.
Jet derivative(const std::function<Jet(const Jet&)>& f, const Jet& x);

/// The part of `a` that remains with no perturbation.
Jet unperturbed(const Jet& a);

}  // namespace carillon::sdk
