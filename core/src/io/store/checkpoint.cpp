#include "carillon/store/checkpoint.hpp"

#include <fmt/format.h>

#include <optional>

#include "carillon/plan/plan.hpp"
#include "store/record_file.hpp"
#include "store/row_bytes.hpp"

namespace carillon {
namespace {

void require_same_run(const std::filesystem::path& path, const CheckpointHeader& found,
                      const CheckpointHeader& wanted) {
  if (!found.is_readable()) {
    throw InputError(fmt::format(
        "{} has format version {}, and this release reads versions up to {}. Use the release that "
        "wrote it, or choose another --out.",
        path.string(), found.version, wanted.version));
  }
  if (found.key != wanted.key || found.rows != wanted.rows) {
    throw InputError(fmt::format(
        "{} holds the rows of another configuration or another build of the plugin. Remove it, or "
        "choose another --out. If it is a copy, resume the folder that it came from and copy it "
        "again.",
        path.string()));
  }
}

}  // namespace

struct Checkpoint::State {
  std::unique_ptr<RecordFile> file;
  std::uint64_t problem = 0;
  /// The damage that a migration left behind.
  std::uint64_t dropped_bytes = 0;
};

Checkpoint::Checkpoint(const std::filesystem::path& path, std::uint64_t key, std::size_t rows,
                       std::uint64_t problem)
    : state_(std::make_unique<State>()) {
  state_->problem = problem;
  const CheckpointHeader wanted{.key = key, .rows = rows};
  if (const std::optional<CheckpointHeader> found = header_of(path)) {
    require_same_run(path, *found, wanted);
    if (found->version != wanted.version) {
      const RecordFile older(path, File::Access::read, *found);
      older.rewrite(key, problem, [](std::size_t) { return true; });
      state_->dropped_bytes = older.skipped_bytes();
    }
  }
  state_->file = std::make_unique<RecordFile>(path, File::Access::update, wanted);
}

Checkpoint::~Checkpoint() = default;

std::size_t Checkpoint::rows() const { return state_->file->header().rows; }

std::uint64_t Checkpoint::skipped_bytes() const {
  return state_->dropped_bytes + state_->file->skipped_bytes();
}

bool Checkpoint::has(std::size_t row) const { return state_->file->has(row); }

StoredRow Checkpoint::read_stored(std::size_t row) const { return state_->file->read(row); }

std::string Checkpoint::read(std::size_t row) const { return read_stored(row).bytes; }

ModeResult Checkpoint::read_mode(std::size_t row) const {
  const StoredRow stored = read_stored(row);
  return decode_row<ModeResult>(stored.bytes, stored.format_version);
}

void Checkpoint::add(std::size_t row, std::string_view encoded) {
  state_->file->add(row, encoded, state_->problem);
}

void Checkpoint::sync() { state_->file->sync(); }

}  // namespace carillon
