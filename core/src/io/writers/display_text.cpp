// Numbers for people: no digit is shown that the error could make wrong by more than one.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "carillon/writers/sheet.hpp"
#include "text/printable.hpp"
#include "writers/cell_number.hpp"

namespace carillon {
namespace {

constexpr int most_digits = std::numeric_limits<double>::digits10;

int decade(double value) { return static_cast<int>(std::floor(std::log10(std::abs(value)))); }

/// Rounds at the last place whose unit is at least twice the error.
std::string right_digits(double value, double error) {
  if (!std::isfinite(error) || error < 0) {
    return "?";
  }
  if (value == 0 && error == 0) {
    return "0";
  }
  int decimals = value == 0 ? most_digits : most_digits - 1 - decade(value);
  if (error > 0) {
    decimals = std::min(decimals, decade(0.5 / std::max(error, 1e-300)));
  }
  const int significant = value == 0 ? 0 : decade(value) + 1 + decimals;
  if (decimals < 0) {
    return significant > 0 ? fmt::format("{:.{}e}", value, significant - 1) : "?";
  }
  if (significant > 0 && decade(value) < -6) {
    return fmt::format("{:.{}e}", value, significant - 1);
  }
  const std::string digits = fmt::format("{:.{}f}", value, decimals);
  // The sign of a value that rounds to zero is not known.
  return digits.find_first_of("123456789") == std::string::npos && digits.front() == '-'
             ? digits.substr(1)
             : digits;
}

std::string rounded_up(double bound) {
  if (bound < std::numeric_limits<double>::min()) {
    return "0";
  }
  const double unit = std::pow(10.0, decade(bound) - 1);
  // Without the allowance, the rounding of the division would turn 1.0e-08 into 1.1e-08.
  return fmt::format("{:.1e}", std::ceil(bound / unit - 1e-12) * unit);
}

}  // namespace

std::string display_text(const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) {
    return printable(*text);
  }
  if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
    return std::to_string(*integer);
  }
  const std::optional<double> number = real_number(cell);
  if (!number) {
    return "-";
  }
  if (const auto* estimate = std::get_if<Estimate>(&cell)) {
    return right_digits(*number, estimate->error);
  }
  return std::holds_alternative<Bound>(cell) ? rounded_up(*number) : fmt::format("{}", *number);
}

}  // namespace carillon
