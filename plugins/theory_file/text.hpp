// Places in a theory file, and the letters of its names.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace carillon::theory_file {

/// A place in the file, in bytes from its start.
using Offset = std::size_t;

/// A mistake in the file: the problem, then its cure.
class Mistake : public std::runtime_error {
 public:
  Mistake(Offset place, const std::string& problem) : std::runtime_error(problem), at(place) {}

  Offset at;
};

struct SourceFile {
  std::string name;
  std::string text;

  /// "NAME:LINE:COLUMN: problem", then the line, and a caret under the place.
  [[nodiscard]] std::string report(Offset at, std::string_view problem) const;
};

/// With no byte order mark, and with a line feed for each carriage return that ends a line alone.
[[nodiscard]] std::string tidied(std::string text);

/// The bytes of the first character of `text`; none if they are not UTF-8.
[[nodiscard]] std::string_view first_character(std::string_view text);

/// "alpha" for the Greek letter, and so on. Empty for any other character.
[[nodiscard]] std::string_view spelled_out(std::string_view character);

/// In double quotes, shortened, and with no control character.
[[nodiscard]] std::string quote(std::string_view text);

/// "did you mean X?" if one of `known` is close to `name`; otherwise it lists them.
[[nodiscard]] std::string suggest(std::string_view name, const std::vector<std::string>& known);

/// The cure for LaTeX and for Mathematica's syntax.
inline constexpr std::string_view our_syntax =
    "write formulas like exp(-2 * Phi) * Ricci[a,b] * Ricci[a,b] / 2 or r^2 * sin(theta)^2 * "
    "dphi^2";

}  // namespace carillon::theory_file
