// The layout of a checkpoint, apart from any file: a header, then one record for each row.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "carillon/store/checkpoint.hpp"

namespace carillon {

/// Its layout is the same in every version, so that any release can tell what it has opened.
struct CheckpointHeader {
  static constexpr std::size_t size = 36;
  static constexpr std::uint32_t current_version = 2;

  std::uint32_t version = current_version;
  std::uint64_t key = 0;
  std::uint64_t rows = 0;

  [[nodiscard]] bool is_readable() const { return version >= 1 && version <= current_version; }
};

[[nodiscard]] std::string encode_header(const CheckpointHeader& header);
/// Unset unless `bytes` start with an intact header.
[[nodiscard]] std::optional<CheckpointHeader> decode_header(std::string_view bytes);

/// Far above any row, and small enough that a damaged length cannot exhaust the memory.
inline constexpr std::size_t longest_payload = std::size_t{1} << 30U;

/// A record says for itself which version it has, so none depends on an intact header. One of
/// version 1 holds only the row and the bytes.
struct Record {
  std::uint64_t row = 0;
  StoredRow stored;
  /// Fingerprint::problem, which the key hides; zero if the writer did not know it.
  std::uint64_t problem = 0;
};

/// The checksum covers the key, so a record is never valid in another run's file.
[[nodiscard]] std::string encode_record(std::uint64_t key, const Record& record);

/// Gives `length` bytes from `offset`, or fewer at the end.
using ByteSource = std::function<std::string(std::uint64_t offset, std::size_t length)>;

struct PlacedRecord : Record {
  std::uint64_t offset = 0;
  std::uint64_t end = 0;
};

/// Unset unless an intact record starts at `offset` and ends within `size`.
[[nodiscard]] std::optional<PlacedRecord> read_record(const ByteSource& source, std::uint64_t size,
                                                      std::uint64_t key, std::uint64_t offset);

struct Scan {
  /// Where the last intact record ends.
  std::uint64_t end = CheckpointHeader::size;
  std::uint64_t skipped_bytes = 0;
};

/// Reports every intact record after the header, those beyond any damage too.
Scan scan_records(const ByteSource& source, std::uint64_t size, const CheckpointHeader& header,
                  const std::function<void(const PlacedRecord&)>& found);

}  // namespace carillon
