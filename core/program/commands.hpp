// One function for each command. Each reads its options, calls the `run` layer and prints. To add
// one, declare it here and give it a line in the table in main.cpp. InputError and PluginError end
// the program with status 2.
#pragma once

#include "program/options.hpp"

namespace carillon {

ExitStatus run_command(const Options& options);
ExitStatus spectrum_command(const Options& options);
ExitStatus background_command(const Options& options);
ExitStatus plugins_command(const Options& options);
ExitStatus check_command(const Options& options);
ExitStatus new_plugin_command(const Options& options);

}  // namespace carillon
