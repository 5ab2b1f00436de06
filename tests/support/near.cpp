#include "support/near.hpp"

#include <fmt/format.h>

doctest::String doctest::StringMaker<std::complex<double>>::convert(
    const std::complex<double>& value) {
  return fmt::format("{}{:+}i", value.real(), value.imag()).c_str();
}

doctest::String doctest::StringMaker<carillon::testing::Near>::convert(
    const carillon::testing::Near& target) {
  return toString(target.expected) + fmt::format(" within {}", target.tolerance).c_str();
}
