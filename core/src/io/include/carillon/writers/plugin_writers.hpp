// What `carillon plugins` prints.
#pragma once

#include <filesystem>
#include <iosfwd>
#include <span>
#include <string>

#include "carillon/interface/description.hpp"
#include "carillon/writers/sheet.hpp"

namespace carillon {

struct PluginListing {
  std::filesystem::path path;
  std::string summary;
  /// Why the file's name does not load it; empty if it does.
  std::string problem;
};

/// The sheet refers to `plugins`, which must outlive it.
[[nodiscard]] Sheet plugins_sheet(std::span<const PluginListing> plugins);

/// One plugin's parameters, families and background quantities.
void write_description(std::ostream& out, const Description& description,
                       const std::filesystem::path& path, Format format);

}  // namespace carillon
