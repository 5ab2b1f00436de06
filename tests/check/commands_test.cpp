// `carillon check` and `carillon new-plugin`, as an author meets them.
#include <doctest/doctest.h>

#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {

namespace fs = std::filesystem;

TEST_CASE("check exits with 0 for a sound plugin, and skips what that does not offer") {
  const Outcome outcome = run_program({"check", test_plugin_path("frozen_interface")});
  INFO(outcome.out, outcome.err);
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.out, "frozen_interface at spin = 0.13\n"));
  CHECK(contains(outcome.out, "skipped  gauge invariance"));
  CHECK(outcome.out.ends_with("No check failed.\n"));
}

TEST_CASE("check exits with 1 for a faulty plugin, in every format") {
  for (const auto& [format, line] : {std::pair{"table", "  FAILED   metric "},
                                     {"csv", ",metric,failed,"},
                                     {"json", "\"failed\""}}) {
    const Outcome outcome = run_program({"check", test_plugin_path("faulty_theory"), "--set",
                                         "parameters.fault=heavy", "--format", format});
    CHECK(outcome.status == 1);
    CHECK(contains(outcome.out, line));
    CHECK_FALSE(contains(outcome.out, "spin = 0.13"));
  }
}

TEST_CASE("check exits with 2 for bad input") {
  const auto refusal = [](const std::vector<std::string>& arguments) {
    const Outcome outcome = run_program(arguments);
    CHECK(outcome.status == 2);
    return outcome.err;
  };
  CHECK(contains(refusal({"check", "gr_ker"}), "gr_kerr"));
  CHECK(contains(refusal({"check", "gr_kerr", "--set", "parameters.spin=1"}), "spin"));
  CHECK(contains(refusal({"check", "gr_kerr", "--set", "solver.tolerance=1"}), "only parameters."));
}

TEST_CASE("new-plugin names the project after the theory") {
  const ScratchFolder home;
  const Outcome outcome =
      run_program({"new-plugin", "bell_2", "deep/my folder"}, {.directory = home.path()});
  REQUIRE(outcome.status == 0);
  CHECK(contains(outcome.out, "cmake --build 'deep/my folder/build'"));
  for (const char* file : {"CMakeLists.txt", "bell_2.cpp", "example.toml", "README.md"}) {
    const std::string text = read_file(home.path() / "deep/my folder" / file);
    CHECK(contains(text, "bell_2"));
    CHECK_FALSE(contains(text, "my_theory"));
    CHECK_FALSE(contains(text, "@"));
  }
}

TEST_CASE("new-plugin refuses a name that cannot work, and writes nothing") {
  const ScratchFolder home;
  for (const char* name : {"", "2fast", "my theory", "../up", "all", "gr_kerr"}) {
    CHECK_MESSAGE(run_program({"new-plugin", name, home.path() / "new"}).status == 2, name);
  }
  CHECK(fs::is_empty(home.path()));
}

TEST_CASE("new-plugin overwrites nothing") {
  ScratchFolder home;
  const fs::path mine = home.write("bell.cpp", "a day's work");
  CHECK(run_program({"new-plugin", "bell", home.path()}).status == 2);
  CHECK(run_program({"new-plugin", "bell", mine}).status == 2);
  CHECK(run_program({"new-plugin", "bell", mine / "below"}).status == 2);
  CHECK(read_file(mine) == "a day's work");
}

}  // namespace carillon::testing
