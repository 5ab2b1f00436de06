// The strict reader of input files:
//
//   const Plan plan = read_plan("sweep.toml", {.overrides = {"solver.tolerance=1e-9"}});
//
// Whatever is unknown, ambiguous or out of range throws InputError.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "carillon/plan/plan.hpp"
#include "carillon/plugin/loader.hpp"

namespace carillon {

/// The most that an input may hold. The solver's own limits are in solve/requests.hpp.
namespace limits {
inline constexpr std::size_t file_bytes = 1U << 20U;
/// Numbers, strings, lists and tables, as typed.
inline constexpr std::size_t values = 200'000;
/// Of brackets, and of the parts of a dotted key.
inline constexpr int nesting = 8;
inline constexpr std::size_t grid_points = 100'000;
/// Modes, times families, times grid points.
inline constexpr std::size_t rows = 1'000'000;
/// Of the grid in [fields].
inline constexpr std::size_t field_points = 1'000'000;
inline constexpr int map_points = 201;
inline constexpr int fit_degree = 30;
}  // namespace limits

/// Decides which section must be present. Those that are present are checked for every purpose.
enum class Purpose { modes, spectrum, background };

struct ReadOptions {
  Purpose purpose = Purpose::modes;
  /// Each is "section.key=value", and replaces what the file says.
  std::vector<std::string> overrides{};
  std::vector<std::filesystem::path> plugin_directories = carillon::plugin_directories();
  /// If set, this is the theory, and the key `theory` only names it.
  std::optional<LoadedPlugin> plugin{};
};

[[nodiscard]] Plan read_plan(const std::filesystem::path& file, const ReadOptions& options = {});

/// The same for the bytes of a file. `file` is named in messages, and a relative path to a plugin
/// starts from its folder.
[[nodiscard]] Plan parse_plan(std::string_view bytes, const std::filesystem::path& file,
                              const ReadOptions& options = {});

}  // namespace carillon
