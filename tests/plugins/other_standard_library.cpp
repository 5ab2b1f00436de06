// A plugin whose strings and vectors have another layout.
#include "carillon/interface/plugin.hpp"

extern "C" __attribute__((visibility("default"))) const carillon::PluginEntry carillon_plugin{
    carillon::abi_version, carillon::standard_library_layout + 1, nullptr};
