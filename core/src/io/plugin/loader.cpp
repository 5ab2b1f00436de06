#include "carillon/plugin/loader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/dll/shared_library.hpp>
#include <system_error>

#include "carillon/interface/plugin.hpp"
#include "carillon/plugin/description_check.hpp"
#include "plugin/library_file.hpp"
#include "text/nearest_name.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& path, const std::string& cause) {
  throw PluginError(fmt::format("the plugin \"{}\" {}", path.string(), cause));
}

/// Boost.DLL wraps the dynamic loader's reason in a prefix and an error code that misleads.
std::string loader_reason(std::string_view text) {
  constexpr std::string_view marker = "(dlerror system message: ";
  const std::size_t start = text.find(marker);
  if (start != std::string_view::npos) {
    text = text.substr(0, text.rfind(')')).substr(start + marker.size());
  }
  return std::string(text);
}

const PluginEntry& open_library(const fs::path& path) {
  // Bound now, a missing symbol is an error here instead of a crash when it is called.
  const auto mode = boost::dll::load_mode::rtld_now | boost::dll::load_mode::rtld_local |
                    static_cast<boost::dll::load_mode::type>(RTLD_NODELETE);
  try {
    return boost::dll::shared_library(path, mode).get<const PluginEntry>(plugin_symbol);
  } catch (const std::system_error& error) {
    refuse(path, "cannot be loaded: " + loader_reason(error.what()));
  }
}

LoadedPlugin load_file(const fs::path& file) {
  check_library_file(file);
  std::error_code ignored;
  LoadedPlugin plugin{.path = fs::canonical(file, ignored)};
  const PluginEntry& entry = open_library(plugin.path);
  std::string fault;
  try {
    plugin.theory.reset(entry.create == nullptr ? nullptr : entry.create());
    if (plugin.theory) {
      fault = description_fault(plugin.theory->description());
    }
  } catch (const std::exception& error) {
    refuse(file, fmt::format("failed to start: {}", error.what()));
  } catch (...) {
    refuse(file, "failed to start: it threw something that is not a std::exception");
  }
  if (!plugin.theory) {
    refuse(file, "failed to start: it made no theory");
  }
  if (!fault.empty()) {
    refuse(file, "has a malformed description: " + fault);
  }
  return plugin;
}

[[noreturn]] void refuse_unknown(std::string_view name, const std::vector<fs::path>& files,
                                 const std::vector<fs::path>& directories) {
  std::vector<std::string> names;
  for (const fs::path& file : files) {
    if (names.empty() || names.back() != file.stem().string()) {
      names.push_back(file.stem().string());
    }
  }
  const std::vector<std::string> places(directories.begin(), directories.end());
  throw PluginError(fmt::format(
      "unknown theory \"{}\"; {}. Looked in: {}. Add the plugin's folder to CARILLON_PLUGIN_PATH, "
      "or give the path of its .so file",
      excerpt(name), suggestion(name, names, "plugins found"), fmt::join(places, ", ")));
}

}  // namespace

LoadedPlugin load_plugin(std::string_view name_or_path, const std::vector<fs::path>& directories) {
  if (is_plugin_path(name_or_path)) {
    return load_file(name_or_path);
  }
  const std::vector<fs::path> files = plugin_files(directories);
  const auto has_name = [&](const fs::path& file) { return file.stem().string() == name_or_path; };
  auto found = std::ranges::find_if(files, has_name);
  if (found == files.end()) {
    refuse_unknown(name_or_path, files, directories);
  }
  LoadedPlugin plugin = load_file(*found);
  for (++found; found != files.end() && has_name(*found); ++found) {
    std::error_code ignored;
    if (!fs::equivalent(*found, plugin.path, ignored)) {
      plugin.hidden.push_back(*found);
    }
  }
  return plugin;
}

}  // namespace carillon
