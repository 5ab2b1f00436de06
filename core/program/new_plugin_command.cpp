// carillon new-plugin NAME DIR [--file]
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <fstream>
#include <iostream>
#include <sstream>

#include "carillon/plan/plan.hpp"
#include "carillon/plugin/loader.hpp"
#include "carillon/store/output_file.hpp"
#include "program/commands.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

namespace fs = std::filesystem;

/// What the template calls the theory and the install prefix.
constexpr std::string_view name_mark = "my_theory";
constexpr std::string_view prefix_mark = "@PREFIX@";

std::string replaced(std::string text, std::string_view mark, std::string_view value) {
  for (auto at = text.find(mark); at != std::string::npos;
       at = text.find(mark, at + value.size())) {
    text.replace(at, mark.size(), value);
  }
  return text;
}

/// A path as one word of a shell command.
std::string shell_word(const fs::path& path) {
  const std::string text = path.string();
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("/._-+").find(c) != std::string_view::npos;
  };
  return std::ranges::all_of(text, is_plain) ? text : "'" + replaced(text, "'", "'\\''") + "'";
}

void check_name(const std::string& name) {
  constexpr std::size_t longest = 64;
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  if (name.empty() || name.size() > longest || !std::ranges::all_of(name, is_plain) ||
      std::isalpha(name.front()) == 0) {
    throw InputError(fmt::format(
        "the name \"{}\" must be a letter, then at most {} letters, digits and underscores",
        excerpt(name), longest - 1));
  }
  constexpr auto cmake_targets = std::to_array<std::string_view>(
      {"all", "clean", "help", "install", "test", "package", "package_source", "preinstall",
       "depend", "edit_cache", "rebuild_cache", "ALL_BUILD", "INSTALL", "PACKAGE", "RUN_TESTS",
       "ZERO_CHECK"});
  if (std::ranges::count(cmake_targets, name) > 0) {
    throw InputError(fmt::format("CMake keeps the name \"{}\" for itself; choose another", name));
  }
  // Results carry the theory's name, so two theories must not share one.
  for (const fs::path& file : plugin_files()) {
    if (file.stem() == name) {
      throw InputError(
          fmt::format("{} already has the name \"{}\"; choose another", file.string(), name));
    }
  }
}

void make_empty_folder(const fs::path& folder) {
  std::error_code error;
  if (fs::exists(folder, error) && !(fs::is_directory(folder) && fs::is_empty(folder, error))) {
    throw InputError(
        fmt::format("{} exists and is not an empty folder; nothing was written", folder.string()));
  }
  fs::create_directories(folder, error);
  if (error) {
    throw InputError(
        fmt::format("cannot create the folder \"{}\": {}", folder.string(), error.message()));
  }
}

void copy_filled_in(const fs::path& from, const fs::path& folder, const std::string& name,
                    const fs::path& prefix) {
  std::ostringstream text;
  if (!(text << std::ifstream(from).rdbuf())) {
    throw std::runtime_error(fmt::format("cannot read {}", from.string()));
  }
  const fs::path to = folder / replaced(from.filename(), name_mark, name);
  write_atomically(
      to, replaced(replaced(text.str(), name_mark, name), prefix_mark, shell_word(prefix)));
}

}  // namespace

ExitStatus new_plugin_command(const Options& options) {
  const std::string& name = options.operands.at(0);
  const fs::path folder = options.operands.at(1);
  const fs::path prefix = fs::read_symlink("/proc/self/exe").parent_path().parent_path();
  const fs::path pattern =
      prefix / "share/carillon/template" / (options.theory_file ? "theory_file" : "");
  check_name(name);
  if (options.theory_file && name == "example") {
    throw InputError(
        "example.toml is the input file that goes with the theory; choose another name");
  }
  if (!fs::is_directory(pattern)) {
    throw std::runtime_error(fmt::format(
        "{} is missing; was the program moved without the rest of its tree?", pattern.string()));
  }
  make_empty_folder(folder);
  for (const fs::directory_entry& entry : fs::directory_iterator(pattern)) {
    if (entry.is_regular_file()) {
      copy_filled_in(entry.path(), folder, name, prefix);
    }
  }
  if (!options.quiet && options.theory_file) {
    const fs::path file = folder / (name + ".toml");
    std::cout << fmt::format(
        "The theory is in {}. To check and run it:\n\n  carillon check {}\n  carillon run {}\n",
        file.string(), shell_word(file), shell_word(folder / "example.toml"));
  } else if (!options.quiet) {
    const std::string build = shell_word(folder / "build");
    std::cout << fmt::format(
        "The theory is in {}. To build, check and run it:\n\n"
        "  cmake -S {} -B {} -DCMAKE_PREFIX_PATH={}\n  cmake --build {}\n"
        "  carillon check {}\n  carillon run {}\n\n"
        "A theory that has a Lagrangian needs no compiler: see `carillon new-plugin --help`.\n",
        (folder / (name + ".cpp")).string(), shell_word(folder), build, shell_word(prefix), build,
        shell_word(folder / "build" / (name + ".so")), shell_word(folder / "example.toml"));
  }
  return ExitStatus::success;
}

}  // namespace carillon
