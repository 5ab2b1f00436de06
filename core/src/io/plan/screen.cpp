#include "plan/screen.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "carillon/plan/read_plan.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

constexpr std::string_view wide_spaces =
    "\u00A0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u202F\u205F\u3000\f\v";
constexpr std::string_view zero_widths = "\u200B\u200C\u200D\u200E\u200F\u2060\uFEFF";
constexpr std::string_view dashes = "\u2010\u2011\u2012\u2013\u2014\u2212\uFE63\uFF0D";
constexpr std::string_view curly_quotes =
    "\u2018\u2019\u201A\u201C\u201D\u201E\u00AB\u00BB\u2033\u00B4";

bool is_among(std::string_view character, std::string_view set) {
  return set.find(character) != std::string_view::npos;
}

std::string cure_for(std::string_view character) {
  if (is_among(character, dashes)) {
    return fmt::format("\"{}\" is a Unicode minus or dash; type the ASCII minus \"-\"", character);
  }
  if (is_among(character, curly_quotes)) {
    return fmt::format("{} is a curly quote; type a straight quote (\")", character);
  }
  if (character.size() == 1) {
    return "the line holds a control character; type the line again";
  }
  return fmt::format(
      "\"{}\" is not ASCII; write keys and numbers in plain ASCII, as in 1.5e-8, and put other "
      "text in quotes or after #",
      character);
}

class Screen {
 public:
  explicit Screen(const Source& source) : source_(source) {}

  std::string pass(std::string_view text) {
    while (!text.empty()) {
      const std::size_t end = std::min(text.find('\n'), text.size());
      line_ = text.substr(0, end);
      ++line_number_;
      dots_ = 0;
      for (std::string_view rest = line_; !rest.empty() && rest.front() != '#';) {
        const bool quoted = rest.front() == '"' || rest.front() == '\'';
        rest.remove_prefix(quoted ? pass_string(rest) : pass_character(rest));
      }
      result_ += '\n';
      text.remove_prefix(std::min(end + 1, text.size()));
    }
    return std::move(result_);
  }

 private:
  [[noreturn]] void refuse(const std::string& problem) const {
    throw InputError(
        fmt::format("{}: {}\n    {}", source_.at(line_number_), problem, excerpt(line_)));
  }

  /// These two return how many bytes they took.
  std::size_t pass_string(std::string_view rest) {
    const char quote = rest.front();
    if (rest.starts_with(std::string(3, quote))) {
      refuse("no key takes a multi-line string; use one pair of quotes");
    }
    std::size_t end = 1;
    while (end < rest.size() && rest[end] != quote) {
      end += quote == '"' && rest[end] == '\\' ? 2 : 1;
    }
    if (end >= rest.size()) {
      refuse(fmt::format(
          "the quote is not closed on its line; close it with a straight {}, or remove it", quote));
    }
    result_ += rest.substr(0, end + 1);
    return end + 1;
  }

  std::size_t pass_character(std::string_view rest) {
    std::size_t size = 1;
    while (size < rest.size() && continues_character(rest[size])) {
      ++size;
    }
    const std::string_view character = rest.substr(0, size);
    const char first = rest.front();
    if (size == 1 && (first == '\t' || (first >= ' ' && first <= '~'))) {
      count_nesting(first);
      result_ += first;
    } else if (is_among(character, wide_spaces)) {
      result_ += ' ';
    } else if (!is_among(character, zero_widths)) {
      refuse(cure_for(character));
    }
    return size;
  }

  void count_nesting(char letter) {
    if (letter == '[' || letter == '{') {
      ++depth_;
    } else if (letter == ']' || letter == '}') {
      depth_ = std::max(depth_ - 1, 0);
    } else if (letter == ',' || letter == '=') {
      dots_ = 0;
    } else if (letter == '.') {
      ++dots_;
    }
    if (depth_ > limits::nesting) {
      refuse(fmt::format("brackets are nested past the limit of {}; close them", limits::nesting));
    }
    if (dots_ >= limits::nesting) {
      refuse(fmt::format(
          "a key is nested past the limit of {} parts, or a list lacks commas; shorten or add them",
          limits::nesting));
    }
  }

  const Source& source_;
  std::string result_;
  std::string_view line_;
  std::size_t line_number_ = 0;
  int depth_ = 0;
  int dots_ = 0;
};

}  // namespace

std::string screened(std::string_view text, const Source& source) {
  return Screen(source).pass(text);
}

}  // namespace carillon
