// Looks inside a shared library without running it. The dynamic loader trusts its input: a
// truncated file kills the process, and a foreign one runs its constructors.
#pragma once

#include <filesystem>
#include <string>

namespace carillon {

/// Throws PluginError unless the file is a whole library for this machine that exports, as
/// `symbol`, an entry of this ABI version and standard library.
void check_library_file(const std::filesystem::path& path, const char* symbol);

/// With its dot. Some systems save NAME.toml as NAME.TOML.
[[nodiscard]] std::string lower_case_extension(const std::filesystem::path& file);

}  // namespace carillon
