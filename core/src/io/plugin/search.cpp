// Where plugins are looked for.
#include <algorithm>
#include <cstdlib>
#include <sstream>
#include <system_error>

#include "carillon/plugin/loader.hpp"
#include "module_path.hpp"
#include "plugin/library_file.hpp"

namespace carillon {

namespace fs = std::filesystem;

namespace {

std::vector<fs::path> with_search_path(const std::vector<fs::path>& own) {
  std::vector<fs::path> directories;
  const auto add = [&](const fs::path& directory) {
    std::error_code error;
    fs::path resolved = fs::weakly_canonical(fs::absolute(directory, error), error);
    if (!resolved.has_filename()) {
      resolved = resolved.parent_path();
    }
    if (!error && std::ranges::find(directories, resolved) == directories.end()) {
      directories.push_back(resolved);
    }
  };

  std::ranges::for_each(own, add);
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing changes the environment once threads run.
  const char* variable = std::getenv("CARILLON_PLUGIN_PATH");
  std::istringstream entries(variable == nullptr ? "" : variable);
  for (std::string entry; std::getline(entries, entry, ':');) {
    // An empty entry is not the working directory: "$UNSET:/dir" must not load code from there.
    if (!entry.empty()) {
      add(entry);
    }
  }
  return directories;
}

}  // namespace

std::vector<fs::path> plugin_directories() {
  std::error_code error;
  const fs::path beside = fs::read_symlink("/proc/self/exe", error).parent_path();
  return error ? with_search_path({})
               : with_search_path({beside, beside.parent_path() / "lib" / "carillon"});
}

std::vector<fs::path> library_plugin_directories() {
  return with_search_path({module_path("any").parent_path()});
}

std::vector<fs::path> plugin_files(const std::vector<fs::path>& directories) {
  std::vector<fs::path> files;
  for (const fs::path& directory : directories) {
    std::error_code error;
    for (fs::directory_iterator entry(directory, error), end; entry != end;
         entry.increment(error)) {
      if (entry->path().extension() == ".so") {
        files.push_back(entry->path());
      }
    }
  }
  std::ranges::stable_sort(files, {}, [](const fs::path& file) { return file.stem(); });
  return files;
}

bool is_plugin_path(std::string_view name_or_path) {
  return name_or_path.find('/') != std::string_view::npos || name_or_path.ends_with(".so") ||
         lower_case_extension(name_or_path) == ".toml";
}

}  // namespace carillon
