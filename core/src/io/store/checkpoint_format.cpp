#include "store/checkpoint_format.hpp"

#include "store/bytes.hpp"

namespace carillon {
namespace {

constexpr std::string_view file_mark = "CARILLON";
constexpr std::string_view record_mark = "\xF3ROW";
constexpr std::size_t checksum_size = 8;
/// The mark, the row and the payload's length.
constexpr std::size_t record_head_size = 16;
/// Far above any row, and small enough that a damaged length cannot exhaust the memory.
constexpr std::size_t longest_payload = std::size_t{1} << 26U;

std::size_t record_size(std::size_t payload_size) {
  return record_head_size + payload_size + checksum_size;
}

/// The offset of the next record mark, or `size` if there is none.
std::uint64_t next_mark(const ByteSource& source, std::uint64_t size, std::uint64_t offset) {
  constexpr std::size_t stride = 4096;
  for (; offset < size; offset += stride) {
    const std::size_t at = source(offset, stride + record_mark.size() - 1).find(record_mark);
    if (at != std::string::npos) {
      return offset + at;
    }
  }
  return size;
}

}  // namespace

std::string encode_header(const CheckpointHeader& header) {
  const std::string body =
      std::string(file_mark) + to_bytes(header.version, header.key, header.rows);
  return body + to_bytes(checksum(body));
}

std::optional<CheckpointHeader> decode_header(std::string_view bytes) {
  if (bytes.size() < CheckpointHeader::size) {
    return std::nullopt;
  }
  CheckpointHeader header;
  ByteReader(bytes.substr(file_mark.size()))(header.version, header.key, header.rows);
  return bytes.starts_with(encode_header(header)) ? std::optional(header) : std::nullopt;
}

std::string encode_record(std::uint64_t key, std::uint64_t row, std::string_view payload) {
  if (payload.size() > longest_payload) {
    throw StoreError("a row is too large to store");
  }
  const std::string body = std::string(record_mark) + to_bytes(row, std::string(payload));
  return body + to_bytes(checksum(to_bytes(key) + body));
}

std::optional<Record> read_record(const ByteSource& source, std::uint64_t size, std::uint64_t key,
                                  std::uint64_t offset) {
  const std::string head = source(offset, record_head_size);
  if (head.size() < record_head_size || !head.starts_with(record_mark)) {
    return std::nullopt;
  }
  Record record;
  std::uint32_t length = 0;
  from_bytes(std::string_view(head).substr(record_mark.size()), record.row, length);
  if (length > longest_payload || offset + record_size(length) > size) {
    return std::nullopt;
  }
  const std::string rest = source(offset + record_head_size, length + checksum_size);
  record.payload = rest.substr(0, length);
  if (head + rest != encode_record(key, record.row, record.payload)) {
    return std::nullopt;
  }
  return record;
}

Scan scan_records(const ByteSource& source, std::uint64_t size, const CheckpointHeader& header,
                  const std::function<void(const Record&, std::uint64_t)>& found) {
  Scan scan;
  for (std::uint64_t offset = scan.end; offset < size;) {
    const std::optional<Record> record = read_record(source, size, header.key, offset);
    if (record && record->row < header.rows) {
      found(*record, offset);
      offset += record_size(record->payload.size());
      scan.end = offset;
    } else {
      const std::uint64_t next = next_mark(source, size, offset + 1);
      scan.skipped_bytes += next - offset;
      offset = next;
    }
  }
  return scan;
}

}  // namespace carillon
