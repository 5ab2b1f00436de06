// The values of jets at one point, each with a running bound on its rounding.
//
// At a point chosen with no care an analytic function vanishes only if it does everywhere. So a
// sample tells a term that cancels from one that is small, which the tape's structure cannot.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "tape/tape.hpp"

namespace carillon::sdk {

struct Rounded {
  Complex value;
  /// In units of the machine's epsilon.
  double error = 0;

  [[nodiscard]] bool is_finite() const;
  /// Whether rounding alone explains the value.
  [[nodiscard]] bool vanishes() const;
};

Rounded operator+(const Rounded& a, const Rounded& b);
Rounded operator*(const Rounded& a, const Rounded& b);
Rounded operator*(double factor, const Rounded& a);

class Sample {
 public:
  using Inputs = std::function<Complex(const Input&)>;

  Sample(const Tape& tape, Inputs inputs) : tape_(&tape), inputs_(std::move(inputs)) {}

  Rounded operator()(const Jet& jet);
  /// The derivative with respect to each variable that `jet` holds.
  std::map<int, Rounded> gradient(const Jet& jet);

 private:
  Rounded value_of(int top);
  [[nodiscard]] Rounded computed(const Node& node) const;

  const Tape* tape_;
  Inputs inputs_;
  /// By node. A negative error marks one not yet computed.
  std::vector<Rounded> values_;
  /// Room for gradient(), kept between calls.
  std::vector<Rounded> adjoints_;
};

/// A number between 1/2 and 1 that is the same on every run, and unrelated to any other input's.
[[nodiscard]] double arbitrary(const Input& input, unsigned seed = 0);

}  // namespace carillon::sdk
