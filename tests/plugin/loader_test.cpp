#include "carillon/plugin/loader.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>

#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

using namespace carillon;
using namespace carillon::testing;
namespace fs = std::filesystem;

namespace {

void check_refusal(const std::string& name_or_path, std::string_view cause,
                   const std::vector<fs::path>& directories = {}) {
  std::string message = "it was loaded";
  try {
    static_cast<void>(load_plugin(name_or_path, directories));
  } catch (const PluginError& error) {
    message = error.what();
  }
  CAPTURE(message);
  CHECK(contains(message, cause));
  CHECK(contains(message, name_or_path));
}

std::string good_library() { return read_file(test_plugin_path("declared_only")); }

}  // namespace

TEST_CASE("a plugin loads by a path with spaces and accents") {
  ScratchFolder folder;
  const fs::path file = folder.write("mes théories/copy.so", good_library());
  const LoadedPlugin plugin = load_plugin(file.string());
  CHECK(plugin.theory->description().name == "declared_only");
  CHECK(plugin.path == fs::canonical(file));
}

TEST_CASE("a name takes the first directory that has it, and reports what that hides") {
  ScratchFolder folder;
  const fs::path first = folder.write("z/twin.so", good_library());
  const fs::path second = folder.write("a/twin.so", good_library());
  const LoadedPlugin plugin =
      load_plugin("twin", {folder.path() / "absent", first.parent_path(), second.parent_path()});
  CHECK(plugin.path == fs::canonical(first));
  CHECK(plugin.hidden == std::vector{second});
}

TEST_CASE("an unknown name is answered with the nearest known one") {
  const fs::path directory = test_plugin_path("declared_only").parent_path();
  check_refusal("declared_onyl", "did you mean \"declared_only\"", {directory});
  check_refusal("Declared-Only", "did you mean \"declared_only\"", {directory});
  check_refusal("anything", "CARILLON_PLUGIN_PATH");
}

TEST_CASE("the search path keeps its order, and an empty entry is not the working directory") {
  setenv("CARILLON_PLUGIN_PATH", ":/no/such/b::/no/such/a:/no/such/b/", 1);
  const std::vector<fs::path> directories = plugin_directories();
  unsetenv("CARILLON_PLUGIN_PATH");
  CHECK(directories == std::vector<fs::path>{fs::canonical(build_tree()) / "tests",
                                             fs::canonical(build_tree()) / "lib/carillon",
                                             "/no/such/b", "/no/such/a"});
}

TEST_CASE("what is not a library is refused") {
  ScratchFolder folder;
  check_refusal(folder.path() / "absent.so", "does not exist");
  check_refusal(folder.path(), "is a directory");
  check_refusal(folder.write("empty.so", ""), "not a shared library");
  check_refusal(folder.write("text.so", "theory = 1\n"), "not a shared library");
}

TEST_CASE("a foreign library or another ABI is refused before any of its code runs") {
  check_refusal(test_plugin_path("no_entry"), "not a Carillon plugin");
  check_refusal(test_plugin_path("other_abi"), "has ABI version 999");
  check_refusal(test_plugin_path("other_standard_library"), "another C++ standard library");
}

TEST_CASE("a library for another processor is refused") {
  ScratchFolder folder;
  constexpr std::size_t machine_offset = 18;
  std::string bytes = good_library();
  bytes[machine_offset] = 2;
  check_refusal(folder.write("sparc.so", bytes), "another kind of processor");
}

TEST_CASE("a library that needs a missing one is refused with that one's name") {
  ScratchFolder folder;
  std::string bytes = good_library();
  bytes.replace(bytes.find("libstdc++"), 9, "libabsent");
  check_refusal(folder.write("needy.so", bytes), "cannot be loaded: libabsent");
}

TEST_CASE("a library cut short anywhere, or with a tail of zeros, is refused") {
  ScratchFolder folder;
  const std::string whole = good_library();
  for (std::size_t size = 5; size < whole.size(); size += 1 + size / 8) {
    CAPTURE(size);
    check_refusal(folder.write("cut.so", whole.substr(0, size)), "truncated");
  }
  check_refusal(folder.write("cut.so", whole.substr(0, whole.size() - 1)), "truncated");
  std::string padded = whole.substr(0, 4096);
  padded.resize(whole.size());
  check_refusal(folder.write("padded.so", padded), "truncated");
}

TEST_CASE("a plugin that fails to start is refused with the reason") {
  for (const auto& [way, reason] : {std::pair{"exception", "a table is missing"},
                                    {"integer", "not a std::exception"},
                                    {"null", "made no theory"},
                                    {"description", "malformed description"}}) {
    setenv("BAD_START", way, 1);
    check_refusal(test_plugin_path("bad_start"), reason);
  }
  unsetenv("BAD_START");
}
