// Files that a reader finds whole or not at all, whenever the run dies.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <stdexcept>
#include <string_view>

namespace carillon {

/// A file could not be read or written: a full disk, for one. The text names the file and cause.
class StoreError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// `write` makes the file at the temporary path that it is given, and throws if it cannot. The file
/// then takes the place of `path` in one step.
void write_atomically(const std::filesystem::path& path,
                      const std::function<void(const std::filesystem::path&)>& write);

void write_atomically(const std::filesystem::path& path, std::string_view contents);

/// The same for what is too long to hold twice. A write to the stream that fails throws StoreError.
void write_streamed(const std::filesystem::path& path,
                    const std::function<void(std::ostream&)>& write);

}  // namespace carillon
