#include "formula.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <utility>

#include "limits.hpp"

namespace carillon::theory_file {
namespace {

using Kind = Formula::Kind;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; }
bool is_function(const std::string& name) { return std::ranges::count(function_names(), name) > 0; }

bool is_mathematica(std::string_view name) {
  constexpr auto functions = std::to_array<std::string_view>(
      {"Sqrt", "Exp", "Log", "Sin", "Cos", "Tan", "Cot", "Csc", "Sec", "Sinh", "Cosh", "Tanh",
       "ArcSin", "ArcCos", "ArcTan", "Power", "Abs"});
  return std::ranges::count(functions, name) > 0;
}

std::string cure_for(std::string_view character) {
  constexpr auto cures = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"=", "a formula has no =; give the right-hand side alone"},
      {"'", "there are no primes; write the derivative out, or use nabla"},
      {"#", "a comment cannot stand inside a formula; put it after the closing quote"},
      {"|", "an absolute value is not analytic; write the formula that holds outside the hole"},
      {"×·⋅∗", "write * for a product"},
      {"÷", "write / for a quotient"},
      {"–—‐‑", "this is a dash; type the minus sign -"},
      {"²³⁴⁻", "write a power with ^, as in r^2"},
      {"√", "write sqrt(x)"},
      {"∇∂", "write nabla(X)[a]"},
      {"□◻☐", "write box(X)"},
      {"∆", "this is the sign for an increment; write Delta"},
      {"½", "write 1/2"},
  });
  if (std::string_view("\\{}$").find(character) != std::string_view::npos) {
    return fmt::format("this is LaTeX or Mathematica's syntax; {}", our_syntax);
  }
  for (const auto& [characters, cure] : cures) {
    if (characters.find(character) != std::string_view::npos) {
      return std::string(cure);
    }
  }
  return fmt::format("{} has no meaning in a formula; {}", quote(character), our_syntax);
}

struct Token {
  enum class Type { number, name, symbol, end };

  Type type = Type::end;
  std::string text{};
  Offset at = 0;
  double number = 0;
};

class Lexer {
 public:
  Lexer(std::string_view text, Offset start) : rest_(text), end_(start + text.size()) {}

  Token next() {
    skip_spaces();
    Token token{.at = here()};
    if (rest_.empty()) {
      return token;
    }
    if (is_digit(rest_[0]) || (rest_.size() > 1 && rest_[0] == '.' && is_digit(rest_[1]))) {
      return number();
    }
    if (is_letter(rest_[0]) || !spelled_out(first_character(rest_)).empty()) {
      return name();
    }
    token.type = Token::Type::symbol;
    if (take("**")) {
      token.text = "^";
    } else if (take("−")) {
      token.text = "-";
    } else if (std::string_view("+-*/^()[],").find(rest_[0]) != std::string_view::npos) {
      token.text = rest_.substr(0, 1);
      rest_.remove_prefix(1);
    } else {
      throw Mistake(token.at, cure_for(first_character(rest_)));
    }
    return token;
  }

 private:
  [[nodiscard]] Offset here() const { return end_ - rest_.size(); }

  bool take(std::string_view prefix) {
    const bool found = rest_.starts_with(prefix);
    rest_.remove_prefix(found ? prefix.size() : 0);
    return found;
  }

  /// TOML's own escapes for them count too, unless they open a word such as \nabla or \theta.
  void skip_spaces() {
    constexpr auto spaces = std::to_array<std::string_view>(
        {" ", "\t", "\r", "\n", "\\\n", "\\\r", "\u00A0", "\u2009", "\u202F", "\u200B"});
    while (std::ranges::any_of(spaces, [&](std::string_view space) { return take(space); }) ||
           ((rest_.size() < 3 || !is_letter(rest_[2])) && (take("\\n") || take("\\t")))) {
    }
  }

  Token number() {
    Token token{.type = Token::Type::number, .at = here()};
    const auto [stop, error] =
        std::from_chars(rest_.data(), rest_.data() + rest_.size(), token.number);
    token.text = std::string(rest_.data(), stop);
    if (error != std::errc()) {
      throw Mistake(token.at, "this number is too large or too small for double precision");
    }
    rest_.remove_prefix(token.text.size());
    return token;
  }

  Token name() {
    Token token{.type = Token::Type::name, .at = here()};
    while (!rest_.empty()) {
      const std::string_view character = first_character(rest_);
      const bool plain = is_letter(rest_[0]) || is_digit(rest_[0]) || rest_[0] == '_';
      if (!plain && spelled_out(character).empty()) {
        break;
      }
      token.text += plain ? character : spelled_out(character);
      rest_.remove_prefix(character.size());
    }
    if (token.text.size() > limits::name_length) {
      throw Mistake(token.at, fmt::format("a name has at most {} letters", limits::name_length));
    }
    return token;
  }

  std::string_view rest_;
  Offset end_;
};

class Parser {
 public:
  Parser(std::string_view text, Offset start) : lexer_(text, start), token_(lexer_.next()) {}

  Formula whole() {
    if (token_.type == Token::Type::end) {
      throw Mistake(token_.at, "the formula is empty; write one, or remove its line");
    }
    Formula formula = sum();
    if (token_.type != Token::Type::end) {
      refuse_leftover();
    }
    return formula;
  }

 private:
  [[nodiscard]] bool sees(std::string_view symbol) const {
    return token_.type == Token::Type::symbol && token_.text == symbol;
  }

  Token advance() {
    previous_ = std::exchange(token_, lexer_.next());
    return previous_;
  }

  /// Something follows a complete formula.
  [[noreturn]] void refuse_leftover() const {
    if (sees(",")) {
      throw Mistake(token_.at,
                    "a comma belongs between indices only; a function takes one argument, a power "
                    "is x^2, and a decimal is 0.5");
    }
    if (sees(")") || sees("]")) {
      throw Mistake(token_.at,
                    fmt::format("this {} closes nothing; remove it, or open it", token_.text));
    }
    if (sees("[")) {
      throw Mistake(token_.at,
                    "all the indices of a tensor go in one pair of brackets, as in X[a,b]");
    }
    throw Mistake(token_.at,
                  fmt::format("a * is missing; write {} * {}", previous_.text, token_.text));
  }

  static Formula wrapped(Kind kind, Offset at, Formula operand) {
    Formula formula{.kind = kind, .at = at};
    formula.operands.push_back(std::move(operand));
    return formula;
  }

  /// Operands joined by `plain`, or by `inverse`, which wraps the next one in `inverted`.
  Formula chain(Kind kind, std::string_view plain, std::string_view inverse, Kind inverted,
                Formula (Parser::*operand)()) {
    const Offset start = token_.at;
    Formula formula = wrapped(kind, start, (this->*operand)());
    while (sees(plain) || sees(inverse)) {
      const Token sign = advance();
      Formula next = (this->*operand)();
      formula.operands.push_back(sign.text == plain ? std::move(next)
                                                    : wrapped(inverted, sign.at, std::move(next)));
    }
    if (formula.operands.size() == 1) {
      return std::move(formula.operands.front());
    }
    return formula;
  }

  Formula sum() { return chain(Kind::sum, "+", "-", Kind::negative, &Parser::product); }
  Formula product() {
    return chain(Kind::product, "*", "/", Kind::reciprocal, &Parser::signed_power);
  }

  Formula signed_power() {
    if (++depth_ > limits::nesting) {
      throw Mistake(
          token_.at,
          fmt::format(
              "the formula is nested past the limit of {}; move parts of it to [definitions]",
              limits::nesting));
    }
    Formula formula;
    if (sees("+") || sees("-")) {
      const Token sign = advance();
      formula =
          sign.text == "+" ? signed_power() : wrapped(Kind::negative, sign.at, signed_power());
    } else {
      formula = indexed();
      if (sees("^")) {
        formula = wrapped(Kind::power, advance().at, std::move(formula));
        formula.operands.push_back(signed_power());
      }
    }
    --depth_;
    return formula;
  }

  Formula indexed() {
    Formula formula = primary();
    if (!sees("[")) {
      return formula;
    }
    formula = wrapped(Kind::indexed, token_.at, std::move(formula));
    do {
      advance();
      if (token_.type != Token::Type::name) {
        throw Mistake(token_.at,
                      "an index is a name, as in Ricci[a,b], and none is written up or down. To "
                      "group a formula, use ( )");
      }
      const Token index = advance();
      formula.indices.push_back({index.text, index.at});
    } while (sees(","));
    if (!sees("]")) {
      throw Mistake(token_.at, "indices are parted by commas and closed by ], as in Ricci[a,b]");
    }
    advance();
    return formula;
  }

  Formula parenthesised() {
    const Offset opened = advance().at;
    Formula inner = sum();
    if (token_.type == Token::Type::end) {
      throw Mistake(opened, "this ( is never closed; add a )");
    }
    if (!sees(")")) {
      refuse_leftover();
    }
    advance();
    return inner;
  }

  Formula named() {
    const Token name = advance();
    if (sees("[") && is_mathematica(name.text)) {
      throw Mistake(
          name.at,
          fmt::format(
              "this is Mathematica's syntax; a function is in lower case, with round brackets: {}",
              our_syntax));
    }
    if (sees("(")) {
      Formula call = wrapped(Kind::call, name.at, parenthesised());
      call.name = name.text;
      return call;
    }
    if (is_function(name.text)) {
      throw Mistake(name.at, fmt::format("{0} takes its argument in round brackets, with any power "
                                         "or index after them, as in {0}(x)",
                                         name.text));
    }
    return {.kind = Kind::name, .at = name.at, .name = name.text};
  }

  Formula primary() {
    if (token_.type == Token::Type::number) {
      const Token number = advance();
      return {.at = number.at, .number = number.number};
    }
    if (token_.type == Token::Type::name) {
      return named();
    }
    if (sees("(")) {
      return parenthesised();
    }
    if (sees("[")) {
      throw Mistake(token_.at, "square brackets hold indices only; to group a formula, use ( )");
    }
    throw Mistake(
        token_.at,
        token_.type == Token::Type::end
            ? fmt::format("the formula ends after {}; add what should follow", previous_.text)
            : fmt::format("a number, a name or a ( is missing before this {}", token_.text));
  }

  Lexer lexer_;
  Token token_;
  Token previous_;
  int depth_ = 0;
};

void collect_names(const Formula& formula, std::vector<Word>& names) {
  if (formula.kind == Kind::name) {
    names.push_back({formula.name, formula.at});
  }
  for (const Formula& operand : formula.operands) {
    collect_names(operand, names);
  }
}

}  // namespace

Formula parse_formula(std::string_view text, Offset start) { return Parser(text, start).whole(); }

std::vector<Word> names_in(const Formula& formula) {
  std::vector<Word> names;
  collect_names(formula, names);
  return names;
}

const std::vector<std::string>& function_names() {
  static const std::vector<std::string> names{"nabla", "box",  "exterior", "dual", "sqrt", "exp",
                                              "log",   "ln",   "sin",      "cos",  "tan",  "cot",
                                              "sinh",  "cosh", "tanh",     "asin", "acos", "atan"};
  return names;
}

}  // namespace carillon::theory_file
