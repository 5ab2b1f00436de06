#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace carillon::testing {

/// A new, empty folder, removed with all that it holds when this object goes.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Writes a file, and any folders above it. Returns its full path.
  std::filesystem::path write(const std::filesystem::path& name, std::string_view text);

 private:
  std::filesystem::path path_;
};

/// Throws if the file cannot be read.
[[nodiscard]] std::string read_file(const std::filesystem::path& path);

}  // namespace carillon::testing
