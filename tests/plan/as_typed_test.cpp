// Files as people save and type them give the clean file's plan, or the line and the cure.
#include "plan/reading.hpp"

using namespace carillon;
using namespace carillon::testing;

namespace {

const std::string clean = opening + "[parameters]\nturn = [0.25, -0.5]\nload = 3.0\n";

void check_reads_as_clean(const std::string& bytes) {
  const Plan plan = plan_of(bytes);
  CHECK(plan.grid == std::vector<ParameterValues>{{0.25, 3, 1, 0}, {-0.5, 3, 1, 0}});
  CHECK(plan.modes.at(0).label == ModeLabel{2, 2, 0, "even"});
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// Latin-1 as UTF-16 or UTF-32.
std::string widened(const std::string& text, std::size_t width, bool big_endian, bool mark) {
  std::string bytes;
  const auto add = [&](char low, char high) {
    std::string unit = {low, high};
    unit.resize(width);
    bytes += big_endian ? std::string(unit.rbegin(), unit.rend()) : unit;
  };
  if (mark) {
    add('\xFF', '\xFE');
  }
  for (const char letter : text) {
    add(letter, '\0');
  }
  return bytes;
}

void check_turn_refused(const std::string& typed, const std::string& cure) {
  check_entry_refused("parameters", "turn = " + typed, cure);
}

}  // namespace

TEST_CASE("marks, line ends and invisible characters change nothing") {
  check_reads_as_clean("\xEF\xBB\xBF" + clean);
  check_reads_as_clean(replaced(clean, "\n", "\r\n"));
  check_reads_as_clean(replaced(clean, "\n", "\r"));
  check_reads_as_clean(replaced(clean, " ", "\u00A0"));
  check_reads_as_clean(replaced(clean, "\n", "\u200B\n"));
  check_reads_as_clean(clean + "\x1A");
  check_refused(replaced(clean + "bad = 1\n", "\n", "\r\n"), 8, "unknown key");
}

TEST_CASE("UTF-16 and UTF-32 are read in either byte order, with or without a mark") {
  for (const std::size_t width : {2, 4}) {
    for (const bool big_endian : {false, true}) {
      for (const bool mark : {false, true}) {
        const std::string bytes = widened(clean + "# caf\xE9\n", width, big_endian, mark);
        CHECK(plan_of(bytes).input_text == clean + "# café\n");
      }
    }
  }
  CHECK(contains(refusal_of(widened(clean, 2, false, true) + "x"), "save it as UTF-8"));
}

TEST_CASE("a comment may hold anything") {
  CHECK(plan_of(clean + "# Poincar\xE9\n").input_text == clean + "# Poincaré\n");
  check_reads_as_clean(clean + "# \x81\x01 \u201Cω\u201D \u2212 [[[[[[[[[[ it's ..........\n");
}

TEST_CASE("an integer will do for a real number, and a whole real number for an integer") {
  check_reads_as_clean(replaced(clean, "3.0", "3"));
  check_reads_as_clean(replaced(clean, "l = 2", "l = 2.0"));
}

TEST_CASE("a number in another notation is refused with its spelling in TOML") {
  check_turn_refused("0,7", "write 0.7");
  check_turn_refused("{ from = 0, to = 0,9, step = 0,1 }", "write 0.9");
  check_turn_refused(".5", "write 0.5");
  check_turn_refused("[0.1, -.25]", "write -0.25");
  check_turn_refused("0.", "write 0.0");
  check_turn_refused("1.e-3", "write 1.0e-3");
  check_turn_refused("1d-3", "write 1e-3");
  check_turn_refused("10^-3", "1e-3");
  check_turn_refused("1/2", "decimal number");
  check_turn_refused("0:0.1:0.9", "write a range as");
  check_turn_refused("0.1, 0.2", "square brackets");
  check_turn_refused("\u22120.5", "ASCII minus");
  check_turn_refused("\u20130.5", "ASCII minus");
  check_refused(opening + "guess = 0.37-0.08i", 5, "write \"0.37-0.08i\"");
}

TEST_CASE("a decimal comma in a list is not read as two numbers") {
  for (const std::string list : {"[0,5]", "[0,1, 0,2]", "[0,1,0,2]", "[0.5, 1,5]", "[1,5e-3]"}) {
    check_entry_refused("parameters", "load = " + list, "decimal comma");
  }
  const auto loads = [](const std::string& list) {
    return column(plan_of(opening + "[parameters]\nload = " + list), 1);
  };
  CHECK(loads("[0, 5]") == std::vector{0.0, 5.0});
  CHECK(loads("[0,0.5]") == std::vector{0.0, 0.5});
  CHECK(loads("[0,1,2]") == std::vector{0.0, 1.0, 2.0});
}

TEST_CASE("other slips of syntax are refused with their cure") {
  check_refused("theory = \u201Cdeclared_only\u201D", 1, "straight quote");
  check_refused(
      "theory = \x93"
      "declared_only\x94",
      1, "straight quote");
  check_refused("theory = \"declared_only\u201D", 1, "straight \"");
  check_refused("theory = declared_only", 1, "write \"declared_only\"");
  check_refused("theory: declared_only", 1, "theory = ");
  check_refused("// a note\n" + opening, 1, "a comment starts with #");
  check_turn_refused("{ from = 0 to = 0.5, step = 0.1 }", "put one before to");
  check_turn_refused("{ from: 0, to: 0.5, step: 0.1 }", "from = ");
  check_refused("```toml\n" + opening + "```", 1, "Markdown fence");
  check_refused(opening + "m = 1", 5, "given twice");
  check_entry_refused("solver", "parity_split = False", "lower case");
  check_refused(opening + "[solver", 5, "check the brackets");
}
