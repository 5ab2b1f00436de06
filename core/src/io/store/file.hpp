// A POSIX file. Streams cannot lock, sync or truncate, nor say why a write failed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace carillon {

/// Every failure is a StoreError.
class File {
 public:
  enum class Access { read, update, replace };

  /// Unless it is only read, a missing file is created.
  File(std::filesystem::path path, Access access);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] std::uint64_t size() const;
  /// Shorter than `length` only at the end of the file.
  [[nodiscard]] std::string read(std::uint64_t offset, std::size_t length) const;
  [[nodiscard]] std::string read_all() const { return read(0, size()); }
  void write(std::uint64_t offset, std::string_view bytes) const;
  void truncate(std::uint64_t length) const;
  /// Returns once what was written is on the device, and has met any quota.
  void sync() const;
  /// Some file systems report a failed write only now. The destructor closes too, but in silence.
  void close();

  enum class Lock { taken, busy, unsupported };
  /// The lock goes with this object or the process, however that dies.
  [[nodiscard]] Lock try_lock() const;

 private:
  [[noreturn]] void fail(std::string_view action) const;

  std::filesystem::path path_;
  int descriptor_;
};

/// Whether what was written to an open descriptor would survive its closing; errno says why not.
[[nodiscard]] bool closes_cleanly(int descriptor);

}  // namespace carillon
