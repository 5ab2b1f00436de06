#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

Outcome compile(const std::string& compiler, std::vector<std::string> words) {
  words.insert(words.begin(), {compiler, "-std=c++20", "-Isdk/include", "-Icore/include"});
  return run_command(words, {.directory = source_tree(), .environment = {"LC_ALL=C"}});
}

TEST_CASE("a usual mistake gets a short compile error that names its line and its cure" *
          doctest::test_suite("slow")) {
  // Parsing the SDK's headers is nearly all the time of each compilation, so it is done once.
  ScratchFolder folder;
  const std::string header = folder.write("sdk.hpp", "#include \"carillon/sdk/sdk.hpp\"\n");
  REQUIRE(compile("g++", {header}).status == 0);
  const std::string source = "tests/sdk/data/mistakes.cpp";
  const auto with_mistake = [&](const std::string& name) {
    return compile("g++", {"-fsyntax-only", "-include", header, "-D" + name, source});
  };
  REQUIRE(with_mistake("NONE").status == 0);
  REQUIRE(compile("clang++", {"-fsyntax-only", source}).status == 0);

  const std::vector<std::pair<std::string, std::string>> cures{
      {"JET_AS_DOUBLE", "cannot convert 'carillon::sdk::Jet' to 'const double'"},
      {"STD_SQRT", "without std::"},
      {"STD_POW", "without std::"},
      {"LESS_THAN", "no value to compare"},
      {"EQUALS", "use spacetime.is_on"},
      {"CARET", "^ is not a power"},
      {"ABSOLUTE", "abs is not analytic"},
      {"BARE_PRODUCT", "A product of tensors needs indices"},
      {"NO_AS", "end it with .as(a, b)"},
      {"NO_SCALAR", ".scalar() to get a Jet"},
      {"NUMBERED_SLOTS", "coordinates in every slot"},
      {"MIXED_SLOTS", "coordinates in every slot"}};
  for (const auto& cure : cures) {
    const Outcome outcome = with_mistake(cure.first);
    INFO(cure.first, ": ", outcome.err);
    CHECK(outcome.status != 0);
    CHECK(contains(outcome.err, cure.second));
    CHECK(contains(outcome.err, "mistakes.cpp:"));
    CHECK(std::ranges::count(outcome.err, '\n') < 20);
  }
}

}  // namespace
}  // namespace carillon::testing
