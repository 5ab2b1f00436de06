// What a user does with a shell, outside the checkout. A step that fails ends the test.
#pragma once

#include <complex>
#include <filesystem>
#include <string>
#include <vector>

namespace carillon::testing {

/// Returns the standard output.
std::string succeed(const std::vector<std::string>& command,
                    const std::filesystem::path& directory = {});

/// The result of `cmake --install`, moved to another folder afterwards.
[[nodiscard]] const std::filesystem::path& installed_prefix();

[[nodiscard]] std::string installed_program();

/// Configures and builds a project in its folder `build`, against installed_prefix().
void build_project(const std::filesystem::path& folder, std::vector<std::string> options = {});

/// One column of a CSV that has no quoted field.
[[nodiscard]] std::vector<std::string> column(const std::string& csv, const std::string& name);

/// The columns re_NAME and im_NAME.
[[nodiscard]] std::vector<std::complex<double>> complex_column(const std::string& csv,
                                                               const std::string& name = "omega");

}  // namespace carillon::testing
