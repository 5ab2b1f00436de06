#include "store/checkpoint_format.hpp"

#include "store/bytes.hpp"

namespace carillon {
namespace {

constexpr std::string_view file_mark = "CARILLON";
/// The marks of a record of version 1 and of version 2, and what they start with.
constexpr std::string_view plain_mark = "\xF3ROW";
constexpr std::string_view stamped_mark = "\xF3RO2";
constexpr std::string_view record_mark = "\xF3RO";
/// The only one that wrote records with no stamp.
constexpr const char* first_release = "1.0";
constexpr std::size_t checksum_size = 8;
/// The mark, the row and the payload's length.
constexpr std::size_t record_head_size = 16;

std::size_t record_size(std::size_t payload_size) {
  return record_head_size + payload_size + checksum_size;
}

std::string seal(std::uint64_t key, const std::string& body) {
  return to_bytes(checksum(to_bytes(key) + body));
}

/// False if the payload is malformed, although its checksum held.
bool unstamp(std::string_view payload, Record& record) {
  try {
    from_bytes(payload, record.stored.format_version, record.stored.release, record.problem,
               record.stored.bytes);
  } catch (const StoreError&) {
    return false;
  }
  return true;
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

std::string encode_record(std::uint64_t key, const Record& record) {
  const auto& [bytes, format_version, release] = record.stored;
  const std::string payload = to_bytes(format_version, release, record.problem, bytes);
  if (payload.size() > longest_payload) {
    throw StoreError("a row is too large to store");
  }
  const std::string body = std::string(stamped_mark) + to_bytes(record.row, payload);
  return body + seal(key, body);
}

std::optional<PlacedRecord> read_record(const ByteSource& source, std::uint64_t size,
                                        std::uint64_t key, std::uint64_t offset) {
  const std::string head = source(offset, record_head_size);
  const bool stamped = head.starts_with(stamped_mark);
  if (head.size() < record_head_size || !(stamped || head.starts_with(plain_mark))) {
    return std::nullopt;
  }
  PlacedRecord record;
  std::uint32_t length = 0;
  from_bytes(std::string_view(head).substr(plain_mark.size()), record.row, length);
  record.offset = offset;
  record.end = offset + record_size(length);
  if (length > longest_payload || record.end > size) {
    return std::nullopt;
  }
  std::string payload = source(offset + record_head_size, length);
  if (source(record.end - checksum_size, checksum_size) != seal(key, head + payload)) {
    return std::nullopt;
  }
  if (!stamped) {
    record.stored = {std::move(payload), 1, first_release};
  } else if (!unstamp(payload, record)) {
    return std::nullopt;
  }
  return record;
}

Scan scan_records(const ByteSource& source, std::uint64_t size, const CheckpointHeader& header,
                  const std::function<void(const PlacedRecord&)>& found) {
  Scan scan;
  for (std::uint64_t offset = scan.end; offset < size;) {
    const std::optional<PlacedRecord> record = read_record(source, size, header.key, offset);
    if (record && record->row < header.rows) {
      found(*record);
      offset = record->end;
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
