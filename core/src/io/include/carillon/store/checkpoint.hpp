// The finished rows of a run, in one file that only grows. docs/reference/files.md has its format.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "carillon/results/results.hpp"

namespace carillon {

/// A row as a checkpoint holds it.
struct StoredRow {
  std::string bytes;
  /// Of the encoding of `bytes`.
  std::uint32_t format_version = 0;
  /// The release that solved it.
  std::string release;
};

/// Any thread may call any method, but only one process may have the file open: OutputDirectory
/// sees to that. Memory holds where each row is, not the row. Failures to read or write are
/// StoreErrors, and leave the rows added before them intact.
class Checkpoint {
 public:
  /// Opens or creates the file, and skips whatever in it fails its checksum. A file of an earlier
  /// version is replaced, in one step, by one of this. Throws InputError, with the file untouched,
  /// if it was made with another key or count of rows, or has a later version. With `problem`, that
  /// of the Fingerprint, a copy of the file can be resumed under another build of the plugin.
  Checkpoint(const std::filesystem::path& path, std::uint64_t key, std::size_t rows,
             std::uint64_t problem = 0);
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;
  ~Checkpoint();

  [[nodiscard]] std::size_t rows() const;
  [[nodiscard]] bool has(std::size_t row) const;
  /// How much of the file was torn or damaged when it was opened.
  [[nodiscard]] std::uint64_t skipped_bytes() const;

  /// A row of `carillon run`, with its expansion and solve records.
  [[nodiscard]] ModeResult read_mode(std::size_t row) const;
  [[nodiscard]] std::string read(std::size_t row) const;
  [[nodiscard]] StoredRow read_stored(std::size_t row) const;

  /// Replaces any earlier record of the row. On return the row survives the death of the process.
  /// To survive that of the machine it must be synced, which this does too unless the last sync was
  /// within a second.
  void add(std::size_t row, std::string_view encoded);
  void sync();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace carillon
