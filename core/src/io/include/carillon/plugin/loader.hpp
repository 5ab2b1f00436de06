// Finding and loading plugins:
//
//   const LoadedPlugin plugin = load_plugin("my_theory");
//   const Description& description = plugin.theory->description();
//
// Loading a plugin runs its code. A library is never unloaded, since objects and exceptions that
// outlive it would crash.
#pragma once

#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "carillon/interface/theory.hpp"

namespace carillon {

/// A plugin that is missing or cannot be used. The text names the file, the cause and the cure.
class PluginError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct LoadedPlugin {
  /// Absolute, with symbolic links resolved.
  std::filesystem::path path;
  std::shared_ptr<const Theory> theory;
  /// Other files of the same name, later in the search, which this one hides.
  std::vector<std::filesystem::path> hidden;
  /// For a theory that is a file of text: the library that read it, and what it read.
  std::filesystem::path reader;
  std::string text;
};

/// Where names are looked for, in order: beside the running program, in lib/carillon of its
/// prefix, and along CARILLON_PLUGIN_PATH.
[[nodiscard]] std::vector<std::filesystem::path> plugin_directories();

/// The same for a front that is not the running program, such as an interpreter's module: in
/// lib/carillon of this library's own prefix, and along CARILLON_PLUGIN_PATH.
[[nodiscard]] std::vector<std::filesystem::path> library_plugin_directories();

/// Every NAME.so in the directories, by name and then in the order of the search. None is loaded.
[[nodiscard]] std::vector<std::filesystem::path> plugin_files(
    const std::vector<std::filesystem::path>& directories = plugin_directories());

/// Whether the text names a file rather than a plugin: it holds a slash or ends in ".so" or
/// ".toml".
[[nodiscard]] bool is_plugin_path(std::string_view name_or_path);

/// Throws PluginError. The Description of the result has been checked. A path that ends in .EXT
/// goes to the library readers/EXT.so, if one of the directories has that.
[[nodiscard]] LoadedPlugin load_plugin(
    std::string_view name_or_path,
    const std::vector<std::filesystem::path>& directories = plugin_directories());

/// A theory file that is held in memory. `file` is not opened: it chooses the reader, and stands in
/// messages and in the result. Throws PluginError.
[[nodiscard]] LoadedPlugin load_theory_text(
    std::string text, const std::filesystem::path& file,
    const std::vector<std::filesystem::path>& directories = plugin_directories());

}  // namespace carillon
