// The one symbol that a plugin exports:
//
//   CARILLON_EXPORT_THEORY(std::make_unique<MyTheory>())
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "carillon/interface/theory.hpp"

namespace carillon {

/// Changes whenever a class or struct under carillon/interface changes its layout.
inline constexpr std::uint32_t abi_version = 1;

/// Tells standard libraries apart (libc++, debug containers), since their types cross the boundary.
inline constexpr std::uint32_t standard_library_layout =
    (sizeof(std::string) << 8U) | sizeof(std::vector<double>);

inline constexpr const char* plugin_symbol = "carillon_plugin";

struct PluginEntry {
  std::uint32_t abi_version;
  std::uint32_t standard_library_layout;
  /// The caller owns the result.
  Theory* (*create)();
};

}  // namespace carillon

#define CARILLON_EXPORT_THEORY(...)                                                              \
  extern "C" __attribute__((visibility("default"))) const carillon::PluginEntry carillon_plugin{ \
      carillon::abi_version, carillon::standard_library_layout,                                  \
      []() -> carillon::Theory* { return (__VA_ARGS__).release(); }};
