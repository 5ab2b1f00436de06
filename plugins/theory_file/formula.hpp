// The syntax of a formula:
//
//   sum     = product { ("+" | "-") product }
//   product = signed { ("*" | "/") signed }
//   signed  = ("+" | "-") signed | indexed [ ("^" | "**") signed ]
//   indexed = ( number | name | name "(" sum ")" | "(" sum ")" ) [ "[" name { "," name } "]" ]
//
// The parser is written by hand, so that each way of going wrong has its own cure.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "text.hpp"

namespace carillon::theory_file {

struct Word {
  /// With Greek letters spelled out.
  std::string text;
  Offset at = 0;
};

struct Formula {
  enum class Kind { number, name, call, indexed, sum, product, power, negative, reciprocal };

  Kind kind = Kind::number;
  Offset at = 0;
  double number = 0;
  /// Of a name or a function.
  std::string name{};
  std::vector<Formula> operands{};
  std::vector<Word> indices{};

  /// Where it starts. For indices and powers `at` lies further on, at their sign.
  [[nodiscard]] Offset start() const {
    return kind == Kind::indexed || kind == Kind::power ? operands.front().start() : at;
  }
};

/// `text` is a string of the file as it was typed, and starts at `start`. Throws Mistake.
[[nodiscard]] Formula parse_formula(std::string_view text, Offset start);

/// Every name that a formula uses, functions and indices apart.
[[nodiscard]] std::vector<Word> names_in(const Formula& formula);

/// The functions of one argument.
[[nodiscard]] const std::vector<std::string>& function_names();

}  // namespace carillon::theory_file
