// The one place where the bytes of an input become text.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace carillon {

/// Reads a file or a pipe, but never more than one byte past limits::file_bytes.
[[nodiscard]] std::string read_input_file(const std::filesystem::path& file);

/// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16 or UTF-32. A line that is
/// none of these is taken for Windows-1252. That cannot misread: outside comments only names and
/// paths may be other than ASCII, and a wrong one is not found.
[[nodiscard]] std::string decode(std::string_view bytes, const std::string& source_name);

}  // namespace carillon
