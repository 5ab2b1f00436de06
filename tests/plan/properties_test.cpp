// Seeded properties of the reader.
#include <fmt/format.h>

#include <cmath>
#include <random>

#include "plan/reading.hpp"

using namespace carillon;
using namespace carillon::testing;

namespace {

const std::string sample = R"(theory = "declared_only"  # a comment
[parameters]
turn = { from = -0.1, to = 0.5, step = 0.2 }
shape = ["round", 'flat']
[[modes]]
l = [2, 3]
m = -2
[[modes]]
l = 2
m = 0
guess = "0.37-0.08i"
[solver]
tolerance = 1e-8
parity_split = true
)";

std::string mutated(std::string text, std::mt19937& random) {
  static const std::vector<std::string> pieces = {
      "[", "]",   "{",   "}",     "[[", "\"",     "'",      "=",      ",",    ".",
      "#", "\n",  "\r",  "\\",    "-",  "+",      "_",      "e",      "0x",   ":",
      "T", "nan", "inf", "1e999", " ",  "\u2212", "\u00A0", "\u2028", "\\u0", "1979-05-27"};
  for (auto edits = 1 + random() % 3; edits > 0; --edits) {
    const std::size_t at = random() % (text.size() + 1);
    const auto kind = random() % 4;
    if (kind == 0) {
      text.erase(at, 1 + random() % 8);
    } else if (kind == 1) {
      text.replace(at, 1, 1, static_cast<char>(random()));
    } else {
      text.insert(at, pieces[random() % pieces.size()]);
    }
  }
  return text;
}

bool is_sound(const Plan& plan) {
  bool sound = !plan.grid.empty() && !plan.modes.empty() && plan.solver.tolerance > 0;
  for (const ParameterValues& point : plan.grid) {
    sound = sound && point.size() == 4 && std::abs(point[0]) < 1;
  }
  for (const ModeRequest& mode : plan.modes) {
    sound = sound && mode.label.l >= 2 && std::abs(mode.label.m) <= mode.label.l;
  }
  return sound;
}

}  // namespace

TEST_CASE("a damaged file gives a sound plan or an input error that names it") {
  std::mt19937 random(1);
  int accepted = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    const std::string text = mutated(sample, random);
    CAPTURE(text);
    try {
      const Plan plan = plan_of(text);
      CHECK(is_sound(plan));
      ++accepted;
    } catch (const InputError& error) {
      CHECK(std::string_view(error.what()).starts_with("in.toml:"));
    }
  }
  CHECK(accepted > 100);
  CHECK(accepted < 1500);
}

TEST_CASE("a decimal range is the list of its decimals") {
  std::mt19937 random(2);
  for (int trial = 0; trial < 500; ++trial) {
    const int exponent = -4 - static_cast<int>(random() % 8);
    const int from = static_cast<int>(random() % 8001) - 4000;
    const int step = (1 + static_cast<int>(random() % 100)) * (random() % 2 == 0 ? 1 : -1);
    const int count = static_cast<int>(random() % 50);
    std::vector<double> expected;
    for (int i = 0; i <= count; ++i) {
      expected.push_back(std::stod(fmt::format("{}e{}", from + i * step, exponent)));
    }
    const std::string range = fmt::format("{{ from = {0}e{3}, to = {1}e{3}, step = {2}e{3} }}",
                                          from, from + count * step, step, exponent);
    CAPTURE(range);
    const Plan plan = plan_of(opening + "[parameters]\nturn = " + range);
    CHECK(column(plan, 0) == expected);
    CHECK(plan.warnings.empty());
  }
}

TEST_CASE("any number is read to its last bit, from the file or from an override") {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> exponent(-40, 1);
  for (int trial = 0; trial < 200; ++trial) {
    const double load = std::exp(exponent(random));
    CHECK(plan_of(fmt::format("{}[parameters]\nload = {}", opening, load)).grid[0][1] == load);
    CHECK(plan_of(opening, {fmt::format("parameters.load={}", load)}).grid[0][1] == load);
  }
}
