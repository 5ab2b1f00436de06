// A plugin that makes theories from files. The host hands FILE.EXT to the library readers/EXT.so,
// in a folder where it looks for plugins, and knows nothing of what the file holds:
//
//   std::unique_ptr<Theory> read(const std::string& text, const std::string& file_name);
//   CARILLON_EXPORT_READER(read)
//
// A reader refuses a file by throwing a std::exception. Its text is shown as it is, so it should
// start with the file's name and the place.
#pragma once

#include <cstdint>
#include <string>

#include "carillon/interface/plugin.hpp"

namespace carillon {

inline constexpr const char* reader_symbol = "carillon_reader";

/// Laid out as PluginEntry is.
struct ReaderEntry {
  std::uint32_t abi_version;
  std::uint32_t standard_library_layout;
  /// The caller owns the result.
  Theory* (*read)(const std::string& text, const std::string& file_name);
};

}  // namespace carillon

#define CARILLON_EXPORT_READER(function)                                                         \
  extern "C" __attribute__((visibility("default"))) const carillon::ReaderEntry carillon_reader{ \
      carillon::abi_version, carillon::standard_library_layout,                                  \
      [](const std::string& text, const std::string& file_name) -> carillon::Theory* {           \
        return (function)(text, file_name).release();                                            \
      }};
