#include <doctest/doctest.h>

#include <array>
#include <nlohmann/json.hpp>

#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

namespace fs = std::filesystem;

constexpr std::array<const char*, 5> layers{"numerics", "solver", "analysis", "io", "run"};

fs::path folder_of(const char* layer) { return source_tree() / "core/src" / layer; }

/// Preprocesses a text with the very command that the build has for a source of this layer.
Outcome preprocess_in(const char* layer, const std::string& text) {
  static const auto entries =
      nlohmann::json::parse(read_file(build_tree() / "compile_commands.json"));
  ScratchFolder folder;
  for (const nlohmann::json& entry : entries) {
    if (entry["file"].get<std::string>().starts_with(folder_of(layer).string() + "/")) {
      const std::string command = entry["command"];
      return run_command({"sh", "-c", command.substr(0, command.rfind(" -o ")) + " -M \"$0\"",
                          folder.write("probe.cpp", text)},
                         {.directory = entry["directory"].get<std::string>()});
    }
  }
  throw std::runtime_error(std::string("the build has no source in the layer ") + layer);
}

/// As an include would spell them, installed and private alike.
std::vector<std::string> headers_of(const char* layer) {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder_of(layer))) {
    if (entry.path().extension() == ".hpp") {
      const std::string name = entry.path().lexically_relative(folder_of(layer));
      names.push_back(name.starts_with("include/") ? name.substr(name.find('/') + 1) : name);
    }
  }
  return names;
}

}  // namespace

TEST_SUITE_BEGIN("slow");

TEST_CASE("a layer sees every header of those before it, and none of those after") {
  for (std::size_t own = 0; own < layers.size(); ++own) {
    std::string probe;
    for (std::size_t other = 0; other < layers.size(); ++other) {
      for (const std::string& header : headers_of(layers[other])) {
        probe += std::string("#if ") + (other <= own ? "!" : "") + "__has_include(\"" + header +
                 "\")\n#error " + header + "\n#endif\n";
      }
    }
    const Outcome outcome = preprocess_in(layers[own], probe);
    CHECK_MESSAGE(outcome.status == 0, std::string(layers[own]), ": ", outcome.err);
  }
}

TEST_CASE("an include against the layers does not compile") {
  const std::string include = "#include \"carillon/plugin/loader.hpp\"\n";
  CHECK(preprocess_in("run", include).status == 0);
  const Outcome refused = preprocess_in("solver", include);
  CHECK(refused.status != 0);
  CHECK(contains(refused.err, "carillon/plugin/loader.hpp"));

  // Nor does any source climb around the rule.
  const Outcome climbing =
      run_command({"grep", "-rnE", R"(^\s*#\s*include\s*["<].*\.\./)", source_tree() / "core"});
  CHECK(climbing.out == "");
  CHECK(climbing.status == 1);
}

TEST_SUITE_END();

}  // namespace carillon::testing
