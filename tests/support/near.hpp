// Comparison of real or complex numbers, with a stated absolute tolerance:
//
//   CHECK(omega == near({0.3737, -0.0890}, 1e-4));
#pragma once

#include <doctest/doctest.h>

#include <complex>

namespace carillon::testing {

struct Near {
  std::complex<double> expected;
  double tolerance = 0;

  /// False if any number is NaN.
  friend bool operator==(std::complex<double> actual, const Near& target) {
    return std::abs(actual - target.expected) <= target.tolerance;
  }
};

[[nodiscard]] inline Near near(std::complex<double> expected, double tolerance) {
  return {expected, tolerance};
}

}  // namespace carillon::testing

template <>
struct doctest::StringMaker<std::complex<double>> {
  static String convert(const std::complex<double>& value);
};

template <>
struct doctest::StringMaker<carillon::testing::Near> {
  static String convert(const carillon::testing::Near& target);
};
