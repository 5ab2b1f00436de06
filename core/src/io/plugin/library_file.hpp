// Looks inside a shared library without running it. The dynamic loader trusts its input: a
// truncated file kills the process, and a foreign one runs its constructors.
#pragma once

#include <filesystem>

namespace carillon {

/// Throws PluginError unless the file is a whole library for this machine that exports a
/// PluginEntry of this ABI version and standard library.
void check_library_file(const std::filesystem::path& path, const char* symbol);

}  // namespace carillon
