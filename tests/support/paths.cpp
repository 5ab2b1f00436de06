#include "support/paths.hpp"

namespace carillon::testing {

std::filesystem::path source_tree() { return CARILLON_SOURCE_TREE; }

std::filesystem::path build_tree() { return CARILLON_BUILD_TREE; }

std::filesystem::path program_path() { return build_tree() / "bin/carillon"; }

bool built_with_conda() { return CARILLON_CONDA != 0; }

std::filesystem::path python_path() { return source_tree() / "scripts/python"; }

std::filesystem::path plugin_path(const std::string& name) {
  return build_tree() / "lib/carillon" / (name + ".so");
}

std::filesystem::path test_plugin_path(const std::string& name) {
  return build_tree() / "tests/plugins" / (name + ".so");
}

}  // namespace carillon::testing
