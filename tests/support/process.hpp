// Runs a command as a user would, and captures what it prints.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace carillon::testing {

struct Outcome {
  /// The exit status or, as in the shell, 128 plus the signal that ended the process.
  int status = 0;
  std::string out;
  std::string err;
};

struct Surroundings {
  /// Empty for the test's own working directory.
  std::filesystem::path directory{};
  /// "NAME=value" entries, added to the test's own environment.
  std::vector<std::string> environment{};
};

/// The first word is the executable, looked for along PATH. No shell is involved.
[[nodiscard]] Outcome run_command(const std::vector<std::string>& command,
                                  const Surroundings& surroundings = {});

/// Runs the `carillon` of the build tree.
[[nodiscard]] Outcome run_program(std::vector<std::string> arguments,
                                  const Surroundings& surroundings = {});

[[nodiscard]] inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace carillon::testing
