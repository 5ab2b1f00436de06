#include "carillon/plugin/loader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/dll/shared_library.hpp>
#include <cerrno>
#include <fstream>
#include <iterator>
#include <system_error>
#include <utility>

#include "carillon/interface/reader.hpp"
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

template <class Entry>
const Entry& open_library(const fs::path& path, const char* symbol) {
  check_library_file(path, symbol);
  // Bound now, a missing symbol is an error here instead of a crash when it is called.
  const auto mode = boost::dll::load_mode::rtld_now | boost::dll::load_mode::rtld_local |
                    static_cast<boost::dll::load_mode::type>(RTLD_NODELETE);
  try {
    return boost::dll::shared_library(fs::canonical(path), mode).get<const Entry>(symbol);
  } catch (const std::system_error& error) {
    refuse(path, "cannot be loaded: " + loader_reason(error.what()));
  }
}

LoadedPlugin load_file(const fs::path& file) {
  const auto& entry = open_library<PluginEntry>(file, plugin_symbol);
  std::error_code ignored;
  LoadedPlugin plugin{.path = fs::canonical(file, ignored)};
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

std::string text_of(const fs::path& file) {
  // A reader may set a lower limit of its own.
  constexpr std::uintmax_t most_bytes = 1U << 20U;
  const auto refuse_file = [&](const std::string& cause) {
    throw PluginError(fmt::format("the theory file \"{}\" {}", printable(file.string()), cause));
  };
  std::error_code error;
  if (!fs::is_regular_file(file, error)) {
    refuse_file(fs::exists(file, error) ? "is not a regular file" : "does not exist");
  }
  if (fs::file_size(file, error) > most_bytes) {
    refuse_file("is larger than a megabyte, so it is not a theory");
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    refuse_file("cannot be read: " + std::generic_category().message(errno));
  }
  return {std::istreambuf_iterator<char>(stream), {}};
}

LoadedPlugin load_with_reader(const fs::path& file, std::string text, const fs::path& reader) {
  static_assert(sizeof(ReaderEntry) == sizeof(PluginEntry));
  std::error_code ignored;
  LoadedPlugin plugin{
      .path = fs::canonical(file, ignored), .reader = reader, .text = std::move(text)};
  const auto& entry = open_library<ReaderEntry>(reader, reader_symbol);
  try {
    plugin.theory.reset(entry.read(plugin.text, printable(file.string())));
  } catch (const std::exception& error) {
    throw PluginError(error.what());
  } catch (...) {
    refuse(reader, "threw something that is not a std::exception");
  }
  if (!plugin.theory) {
    refuse(reader, "made no theory");
  }
  if (const std::string fault = description_fault(plugin.theory->description()); !fault.empty()) {
    throw PluginError(fmt::format("{}: {}", printable(file.string()), fault));
  }
  return plugin;
}

/// Empty if the file is to be taken for a library.
fs::path reader_of(const fs::path& file, const std::vector<fs::path>& directories) {
  const std::string extension = lower_case_extension(file);
  if (extension.size() < 2 || extension == ".so") {
    return {};
  }
  const fs::path reader = fs::path("readers") / (extension.substr(1) + ".so");
  for (const fs::path& directory : directories) {
    if (std::error_code ignored; fs::exists(directory / reader, ignored)) {
      return directory / reader;
    }
  }
  if (extension == ".toml") {
    throw PluginError(fmt::format(
        "\"{}\" needs the plugin {}, which is in no folder of plugins; build or install it again",
        printable(file.string()), reader.string()));
  }
  return {};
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
      "or give the path of its .so or .toml file",
      excerpt(name), suggestion(name, names, "plugins found"), fmt::join(places, ", ")));
}

}  // namespace

LoadedPlugin load_plugin(std::string_view name_or_path, const std::vector<fs::path>& directories) {
  if (is_plugin_path(name_or_path)) {
    const fs::path file = name_or_path;
    const fs::path reader = reader_of(file, directories);
    return reader.empty() ? load_file(file) : load_with_reader(file, text_of(file), reader);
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

LoadedPlugin load_theory_text(std::string text, const fs::path& file,
                              const std::vector<fs::path>& directories) {
  const fs::path reader = reader_of(file, directories);
  if (reader.empty()) {
    throw PluginError(
        fmt::format("no plugin reads a file such as \"{}\"", printable(file.string())));
  }
  LoadedPlugin plugin = load_with_reader(file, std::move(text), reader);
  plugin.path = file;
  return plugin;
}

}  // namespace carillon
