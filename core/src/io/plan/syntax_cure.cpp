#include "plan/syntax_cure.hpp"

#include <algorithm>
#include <array>
#include <regex>

namespace carillon {
namespace {

struct Mistake {
  const char* pattern;
  /// $1 and $2 stand for the pattern's groups.
  const char* cure;
};

/// The first that matches is taken.
constexpr auto mistakes = std::to_array<Mistake>({
    {R"(^\s*```)", "this is a Markdown fence, copied with the file; remove it"},
    {R"(^\s*(;|//|%|!|--))", "a comment starts with #, not with $1"},
    {R"((?:^|[{,])\s*([A-Za-z][\w.]*)\s*:)", "a key and its value are joined by =, as in $1 = ..."},
    {R"("[^"]*\\)", "a backslash in double quotes starts an escape; write a path with /"},
    {R"(=\s*\(?([-+]?[\d.][-+\d.e ]*)\*?[ijIJ]\)?\s*($|[,}]))",
     R"(a complex number goes in quotes; write "$1i", or a pair [re, im])"},
    {R"(=\s*([-+]?\d+),(\d[-+\deE]*))",
     "a number takes a decimal point and no comma; write $1.$2, or put a list in brackets"},
    {R"([=\[,\s]([-+]?)\.(\d+))", "a number needs a digit before its point; write $010.$2"},
    {R"([=\[,\s]([-+]?\d+)\.([eE][-+]?\d+)?\s*($|[,\]}]))",
     "a number needs a digit after its point; write $1.0$2"},
    {R"((\d[\d.]*)[dD]([-+]?\d+))", "an exponent is written with e; write $1e$2"},
    {R"(10\s*(?:\^|\*\*)\s*[({]?([-+]?\d+))", "a power of ten is written with e, as in 1e$1"},
    {R"(\d\s*(:|\.\.)\s*[-+\d])", "write a range as { from = 0.0, to = 0.9, step = 0.1 }"},
    {R"([=\[,\s][-+]?0+(\d+)\s*($|[,\]}]))", "a number has no leading zeros; write $1"},
    {R"(\d\s*[/*%])", "there is no arithmetic; write the result as a decimal number"},
    {R"(=\s*(True|TRUE|False|FALSE|yes|no|on|off)\s*$)", "write true or false, in lower case"},
    {R"(=\s*[-+]?(NaN|NAN|Inf|INF|[Ii]nfinity)\s*$)", "$1 is not a finite number; give one"},
    {R"([=\[,]\s*([A-Za-z_/~][-\w./]*)\s*($|[,\]}]))", R"(text goes in quotes; write "$1")"},
    {R"(=\s*$)", "the value is missing; write it after the =, on the same line"},
    {R"(\{[^}]*$)", "a table in braces stays on one line; close it with } there"},
    {R"(\{.*\d\s+(\w+)\s*=)", "a comma is missing; put one before $1"},
    {R"(;)", "there are no semicolons; part a list with commas, and start a comment with #"},
    {R"(^[^{]*=\s*\(?[-+\d.eE]+\s*,)", "a list goes in square brackets, as in [0.1, 0.2]"},
    {R"(\d\s+[-+]?\d)", "a number has no spaces, and a list has brackets and commas: [0.1, 0.2]"},
    {R"(=\s*([-+]?[\d.]+)\s*[A-DF-Za-df-z])", "a number takes no unit; write $1"},
    {R"(^\s*[A-Za-z][^=]*$)", "a line is key = value, a [section], or a comment after #"},
});

/// std::regex recurses on each character, so it sees only this much to either side of the fault.
constexpr std::size_t reach = 120;

}  // namespace

std::string syntax_cure(std::string_view line, std::size_t column) {
  const std::size_t start = std::min(column > reach ? column - reach : 0, line.size());
  const std::string window(line.substr(start, 2 * reach));
  // A section's header is no list of bare words.
  static const std::regex header(R"(^\s*\[[\[\s]*[A-Za-z])");
  if (std::regex_search(window, header)) {
    return {};
  }
  static const auto patterns = [] {
    std::array<std::regex, mistakes.size()> compiled;
    std::ranges::transform(mistakes, compiled.begin(),
                           [](const Mistake& mistake) { return std::regex(mistake.pattern); });
    return compiled;
  }();
  for (std::size_t k = 0; k < mistakes.size(); ++k) {
    std::smatch match;
    if (std::regex_search(window, match, patterns[k])) {
      return match.format(mistakes[k].cure);
    }
  }
  return {};
}

}  // namespace carillon
