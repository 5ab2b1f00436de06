#include "plan/complex_value.hpp"

#include <charconv>
#include <cmath>
#include <optional>

#include "plan/keys.hpp"

namespace carillon {
namespace {

void skip_spaces(std::string_view& text) {
  while (text.starts_with(' ')) {
    text.remove_prefix(1);
  }
}

/// Takes the word, and any spaces after it, off the front of the text if it is there.
bool take(std::string_view& text, std::string_view word) {
  if (!text.starts_with(word)) {
    return false;
  }
  text.remove_prefix(word.size());
  skip_spaces(text);
  return true;
}

std::optional<double> take_number(std::string_view& text, bool needs_sign) {
  const bool negative = take(text, "-") || take(text, "\u2212");
  const bool has_sign = negative || take(text, "+");
  double size = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), size);
  if ((needs_sign && !has_sign) || error != std::errc() || !std::isfinite(size) ||
      std::signbit(size)) {
    return std::nullopt;
  }
  text.remove_prefix(end - text.data());
  skip_spaces(text);
  return negative ? -size : size;
}

std::optional<Complex> parse_complex(std::string_view text) {
  const auto is_unit = [](std::string_view rest) {
    return (take(rest, "i") || take(rest, "j")) && rest.empty();
  };
  skip_spaces(text);
  const std::optional<double> first = take_number(text, false);
  if (!first) {
    return std::nullopt;
  }
  if (is_unit(text)) {
    return Complex(0, *first);
  }
  const std::optional<double> second = take_number(text, true);
  return second && is_unit(text) ? std::optional(Complex(*first, *second)) : std::nullopt;
}

}  // namespace

Complex read_complex(const Value& value) {
  if (value.kind == Value::Kind::list && value.items.size() == 2) {
    return {value.items[0].as_real(), value.items[1].as_real()};
  }
  if (value.kind == Value::Kind::table) {
    check_keys(value, {"re", "im"});
    return {value.require("re", "0.37").as_real(), value.require("im", "-0.08").as_real()};
  }
  if (value.kind == Value::Kind::text) {
    if (const std::optional<Complex> number = parse_complex(value.text)) {
      return *number;
    }
  }
  value.refuse_type(R"(a complex number, written "0.37-0.08i" or [0.37, -0.08])");
}

}  // namespace carillon
