// A libFuzzer target for all that parses a checkpoint. scripts/fuzz builds and runs it.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

#include "carillon/store/output_file.hpp"
#include "store/checkpoint_format.hpp"
#include "store/row_bytes.hpp"

namespace carillon {
namespace {

void require(bool condition) {
  if (!condition) {
    std::abort();
  }
}

/// Bytes are either refused, or exactly those of the row that they are taken for.
template <class Result>
void parse_as(std::string_view payload) {
  try {
    require(encode_row(decode_row<Result>(payload)) == payload);
  } catch (const StoreError&) {
    // A refusal is a right answer.
  }
  try {
    static_cast<void>(decode_row<Result>(payload, 1));
  } catch (const StoreError&) {
    // Likewise for the oldest version.
  }
}

void parse_row(std::string_view payload) {
  parse_as<ModeResult>(payload);
  parse_as<SpectrumResult>(payload);
  parse_as<BackgroundResult>(payload);
}

/// Returns where the last intact record ends. Every byte is in a record or is counted as skipped.
std::uint64_t parse_file(std::string_view file, const CheckpointHeader& header) {
  const ByteSource source = [&](std::uint64_t offset, std::size_t length) {
    return std::string(file.substr(std::min<std::uint64_t>(offset, file.size()), length));
  };
  std::uint64_t covered = std::min(CheckpointHeader::size, file.size());
  const Scan scan = scan_records(source, file.size(), header, [&](const PlacedRecord& record) {
    // The bytes end a record of either version, but for its checksum.
    const std::string_view whole = file.substr(record.offset, record.end - record.offset);
    require(record.row < header.rows && record.end <= file.size() &&
            whole.substr(0, whole.size() - 8).ends_with(record.stored.bytes));
    covered += whole.size();
    parse_row(record.stored.bytes);
  });
  require(covered + scan.skipped_bytes == file.size());
  return scan.end;
}

void parse(std::string_view input) {
  const CheckpointHeader header = decode_header(input).value_or(CheckpointHeader{.rows = 1});
  parse_file(input, header);

  // A mutation seldom passes a checksum, so the input is also tried as a sealed row behind itself.
  const std::string file = encode_header(header) + std::string(input) +
                           encode_record(header.key, {0, {std::string(input), 1, "1.0"}});
  require(parse_file(file, header) <= file.size());
}

}  // namespace
}  // namespace carillon

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  carillon::parse({reinterpret_cast<const char*>(data), size});
  return 0;
}
