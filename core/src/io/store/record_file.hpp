// A file in the format of checkpoint_format.hpp, with the place of each row's latest record.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "store/checkpoint_format.hpp"
#include "store/file.hpp"

namespace carillon {

/// Unset if the file is missing, or does not start with an intact header.
[[nodiscard]] std::optional<CheckpointHeader> header_of(const std::filesystem::path& path);

/// Any thread may call any method. Every failure is a StoreError.
class RecordFile {
 public:
  /// Finds the records that are valid under `header`, whatever the file's own says. Unless it is
  /// only read, the file gets that header if it has none, and loses any torn end.
  RecordFile(const std::filesystem::path& path, File::Access access, CheckpointHeader header);

  [[nodiscard]] const CheckpointHeader& header() const { return header_; }
  [[nodiscard]] std::uint64_t skipped_bytes() const { return skipped_bytes_; }
  /// These two are as the file was opened. The problem is zero if no record names one.
  [[nodiscard]] bool was_empty() const { return was_empty_; }
  [[nodiscard]] std::uint64_t problem() const { return problem_; }

  [[nodiscard]] bool has(std::size_t row) const;
  [[nodiscard]] StoredRow read(std::size_t row) const;

  /// Stamps the bytes with this release. Syncs too, unless the last sync was within a second.
  void add(std::size_t row, std::string_view bytes, std::uint64_t problem = 0);
  void sync() const { file_.sync(); }

  /// Puts a file of the present version in this one's place, in one step, with the rows for which
  /// `keep` holds. This object still reads the old one.
  void rewrite(std::uint64_t key, std::uint64_t problem,
               const std::function<bool(std::size_t row)>& keep) const;

 private:
  [[nodiscard]] ByteSource source() const;

  std::filesystem::path path_;
  File file_;
  CheckpointHeader header_;
  std::uint64_t skipped_bytes_ = 0;
  bool was_empty_ = true;
  std::uint64_t problem_ = 0;

  /// Guards the members below it.
  mutable std::mutex mutex_;
  std::vector<std::uint64_t> offsets_;
  std::uint64_t end_ = 0;
  std::chrono::steady_clock::time_point next_sync_;
};

/// For what can be worked out again: a file of another key or version is emptied, not refused.
[[nodiscard]] std::unique_ptr<RecordFile> open_cache(const std::filesystem::path& path,
                                                     std::uint64_t key, std::size_t rows);

}  // namespace carillon
