#include "store/record_file.hpp"

#include <fmt/format.h>

#include <ostream>
#include <system_error>
#include <utility>

#include "carillon/store/output_file.hpp"
#include "carillon/version.hpp"
#include "store/row_bytes.hpp"

namespace carillon {
namespace {

namespace fs = std::filesystem;

/// A sync can take longer than a row, above all on a cluster's file system.
constexpr std::chrono::seconds sync_interval{1};
/// No record starts where the header does.
constexpr std::uint64_t absent = 0;

}  // namespace

std::optional<CheckpointHeader> header_of(const fs::path& path) {
  if (std::error_code ignored; !fs::exists(path, ignored)) {
    return std::nullopt;
  }
  return decode_header(File(path, File::Access::read).read(0, CheckpointHeader::size));
}

RecordFile::RecordFile(const fs::path& path, File::Access access, CheckpointHeader header)
    : path_(path), file_(path, access), header_(header), offsets_(header.rows, absent) {
  const bool writes = access != File::Access::read;
  const std::uint64_t size = file_.size();
  // Each record proves by its own checksum that it is this run's, so none is lost with the header.
  if (const std::string start = file_.read(0, CheckpointHeader::size); !decode_header(start)) {
    skipped_bytes_ = start.size();
    if (writes) {
      file_.write(0, encode_header(header));
    }
  }
  const Scan scan = scan_records(source(), size, header, [&](const PlacedRecord& record) {
    offsets_[record.row] = record.offset;
    was_empty_ = false;
    problem_ = record.problem == 0 ? problem_ : record.problem;
  });
  skipped_bytes_ += scan.skipped_bytes;
  end_ = scan.end;
  if (writes && size > scan.end) {
    file_.truncate(scan.end);
  }
}

ByteSource RecordFile::source() const {
  return [this](std::uint64_t offset, std::size_t length) { return file_.read(offset, length); };
}

bool RecordFile::has(std::size_t row) const {
  const std::scoped_lock lock(mutex_);
  return offsets_.at(row) != absent;
}

StoredRow RecordFile::read(std::size_t row) const {
  const std::scoped_lock lock(mutex_);
  std::optional<PlacedRecord> record = read_record(source(), end_, header_.key, offsets_.at(row));
  if (!record || record->row != row) {
    throw StoreError(fmt::format("row {} is missing from {}", row, path_.string()));
  }
  return std::move(record->stored);
}

void RecordFile::add(std::size_t row, std::string_view bytes, std::uint64_t problem) {
  const std::string record = encode_record(
      header_.key,
      {row, {std::string(bytes), row_format_version, std::string(version())}, problem});
  const std::scoped_lock lock(mutex_);
  std::uint64_t& offset = offsets_.at(row);
  // If this write fails half way, the next one covers what it left.
  file_.write(end_, record);
  offset = std::exchange(end_, end_ + record.size());
  if (std::chrono::steady_clock::now() >= next_sync_) {
    file_.sync();
    next_sync_ = std::chrono::steady_clock::now() + sync_interval;
  }
}

void RecordFile::rewrite(std::uint64_t key, std::uint64_t problem,
                         const std::function<bool(std::size_t)>& keep) const {
  write_streamed(path_, [&](std::ostream& out) {
    out << encode_header({.key = key, .rows = header_.rows});
    for (std::size_t row = 0; row < header_.rows; ++row) {
      if (has(row) && keep(row)) {
        out << encode_record(key, {row, read(row), problem});
      }
    }
  });
}

std::unique_ptr<RecordFile> open_cache(const fs::path& path, std::uint64_t key, std::size_t rows) {
  const CheckpointHeader wanted{.key = key, .rows = rows};
  const std::optional<CheckpointHeader> found = header_of(path);
  const bool stale = found && encode_header(*found) != encode_header(wanted);
  return std::make_unique<RecordFile>(path, stale ? File::Access::replace : File::Access::update,
                                      wanted);
}

}  // namespace carillon
