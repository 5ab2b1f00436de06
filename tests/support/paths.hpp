// Where the tests find the checkout and what was built from it.
#pragma once

#include <filesystem>
#include <string>

namespace carillon::testing {

[[nodiscard]] std::filesystem::path source_tree();
[[nodiscard]] std::filesystem::path build_tree();
[[nodiscard]] std::filesystem::path program_path();

/// Conda has no Chromium, and what it builds makes no Debian package.
[[nodiscard]] bool built_with_conda();

/// The Python that has the packages of the tests.
[[nodiscard]] std::filesystem::path python_path();

/// The library built from plugins/NAME.
[[nodiscard]] std::filesystem::path plugin_path(const std::string& name);

/// The library built from tests/plugins/NAME.cpp.
[[nodiscard]] std::filesystem::path test_plugin_path(const std::string& name);

}  // namespace carillon::testing
