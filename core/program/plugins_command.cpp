// carillon plugins [NAME]
#include <iostream>

#include "carillon/plugin/loader.hpp"
#include "carillon/writers/plugin_writers.hpp"
#include "program/commands.hpp"
#include "program/console.hpp"

namespace carillon {
namespace {

/// A file that cannot be loaded is listed with its problem, and does not end the listing.
std::vector<PluginListing> survey() {
  std::vector<PluginListing> listings;
  std::filesystem::path chosen;
  for (const std::filesystem::path& file : plugin_files()) {
    PluginListing& listing = listings.emplace_back(PluginListing{.path = file});
    if (file.stem() == chosen.stem()) {
      listing.problem = "hidden by " + chosen.string();
      continue;
    }
    chosen = file;
    try {
      listing.summary = load_plugin(file.string()).theory->description().summary;
    } catch (const PluginError& error) {
      listing.problem = error.what();
    }
  }
  return listings;
}

}  // namespace

ExitStatus plugins_command(const Options& options) {
  if (const std::string& name = options.operands.at(0); !name.empty()) {
    const LoadedPlugin plugin = load_plugin(name);
    write_description(std::cout, plugin.theory->description(), plugin.path, options.format);
    return ExitStatus::success;
  }
  const std::vector<PluginListing> listings = survey();
  write_sheet(std::cout, plugins_sheet(listings), options.format);
  if (listings.empty()) {
    print_warning(options, "no plugins were found; add their folder to CARILLON_PLUGIN_PATH");
  }
  return ExitStatus::success;
}

}  // namespace carillon
