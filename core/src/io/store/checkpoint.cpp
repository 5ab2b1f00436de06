#include "carillon/store/checkpoint.hpp"

#include <fmt/format.h>

#include <chrono>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "carillon/plan/plan.hpp"
#include "carillon/store/output_file.hpp"
#include "store/checkpoint_format.hpp"
#include "store/file.hpp"
#include "store/row_bytes.hpp"

namespace carillon {
namespace {

using Clock = std::chrono::steady_clock;

/// A sync can take longer than a row, above all on a cluster's file system.
constexpr std::chrono::seconds sync_interval{1};
/// No record starts where the header does.
constexpr std::uint64_t absent = 0;

void require_same_run(const std::filesystem::path& path, const CheckpointHeader& found,
                      const CheckpointHeader& wanted) {
  if (found.version != wanted.version) {
    throw InputError(fmt::format(
        "{} has format version {}, and this release reads version {}. Use the release that wrote "
        "it, or choose another --out.",
        path.string(), found.version, wanted.version));
  }
  if (found.key != wanted.key || found.rows != wanted.rows) {
    throw InputError(fmt::format(
        "{} holds the rows of another configuration or another build of the plugin. Remove it, or "
        "choose another --out.",
        path.string()));
  }
}

}  // namespace

struct Checkpoint::State {
  State(const std::filesystem::path& file_path, const CheckpointHeader& wanted)
      : path(file_path),
        file(file_path, File::Access::update),
        header(wanted),
        offsets(wanted.rows, absent) {}

  [[nodiscard]] ByteSource source() const {
    return [this](std::uint64_t offset, std::size_t length) { return file.read(offset, length); };
  }

  std::filesystem::path path;
  File file;
  CheckpointHeader header;
  std::uint64_t skipped_bytes = 0;

  /// Guards the members below it.
  std::mutex mutex;
  std::vector<std::uint64_t> offsets;
  std::uint64_t end = 0;
  Clock::time_point next_sync;
};

Checkpoint::Checkpoint(const std::filesystem::path& path, std::uint64_t key, std::size_t rows)
    : state_(std::make_unique<State>(path, CheckpointHeader{.key = key, .rows = rows})) {
  State& state = *state_;
  const std::uint64_t size = state.file.size();
  const std::string start = state.file.read(0, CheckpointHeader::size);
  if (const std::optional<CheckpointHeader> found = decode_header(start)) {
    require_same_run(path, *found, state.header);
  } else {
    // Each record proves by its own checksum that it is this run's, so none is lost with the
    // header.
    state.file.write(0, encode_header(state.header));
    state.skipped_bytes = start.size();
  }
  const Scan scan = scan_records(
      state.source(), size, state.header,
      [&](const Record& record, std::uint64_t offset) { state.offsets[record.row] = offset; });
  state.skipped_bytes += scan.skipped_bytes;
  state.end = scan.end;
  if (size > scan.end) {
    state.file.truncate(scan.end);
  }
}

Checkpoint::~Checkpoint() = default;

std::size_t Checkpoint::rows() const { return state_->header.rows; }

std::uint64_t Checkpoint::skipped_bytes() const { return state_->skipped_bytes; }

bool Checkpoint::has(std::size_t row) const {
  const std::scoped_lock lock(state_->mutex);
  return state_->offsets.at(row) != absent;
}

ModeResult Checkpoint::read_mode(std::size_t row) const {
  return decode_row<ModeResult>(read(row));
}

std::string Checkpoint::read(std::size_t row) const {
  State& state = *state_;
  const std::scoped_lock lock(state.mutex);
  std::optional<Record> record =
      read_record(state.source(), state.end, state.header.key, state.offsets.at(row));
  if (!record || record->row != row) {
    throw StoreError(fmt::format("row {} is missing from {}", row, state.path.string()));
  }
  return std::move(record->payload);
}

void Checkpoint::add(std::size_t row, std::string_view encoded) {
  State& state = *state_;
  const std::string record = encode_record(state.header.key, row, encoded);
  const std::scoped_lock lock(state.mutex);
  std::uint64_t& offset = state.offsets.at(row);
  // If this write fails half way, the next one covers what it left.
  state.file.write(state.end, record);
  offset = std::exchange(state.end, state.end + record.size());
  if (Clock::now() >= state.next_sync) {
    state.file.sync();
    state.next_sync = Clock::now() + sync_interval;
  }
}

void Checkpoint::sync() { state_->file.sync(); }

}  // namespace carillon
