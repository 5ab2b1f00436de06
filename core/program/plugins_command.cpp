// carillon plugins [NAME]
#include <iostream>

#include "carillon/plugin/loader.hpp"
#include "carillon/run/check_plugin.hpp"
#include "carillon/writers/plugin_writers.hpp"
#include "program/commands.hpp"
#include "program/console.hpp"

namespace carillon {

ExitStatus plugins_command(const Options& options) {
  if (const std::string& name = options.operands.at(0); !name.empty()) {
    const LoadedPlugin plugin = load_plugin(name);
    write_description(std::cout, plugin.theory->description(), plugin.path, options.format);
    return ExitStatus::success;
  }
  const std::vector<PluginListing> listings = survey_plugins();
  write_sheet(std::cout, plugins_sheet(listings), options.format);
  if (listings.empty()) {
    print_warning(options, "no plugins were found; add their folder to CARILLON_PLUGIN_PATH");
  }
  return ExitStatus::success;
}

}  // namespace carillon
