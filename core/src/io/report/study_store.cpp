// The structured bindings stop compiling when a struct gains a member. Store it, and raise the
// version: files of another one are then made afresh.
#include "report/study_store.hpp"

#include "store/bytes.hpp"
#include "store/row_bytes.hpp"

namespace carillon {
namespace {

constexpr std::uint32_t study_format_version = 1;

}  // namespace

void members(auto& archive, MaybeConst<SampledField> auto& field) {
  auto& [name, observable, values, errors] = field;
  archive(name, observable, values, errors);
}

void members(auto& archive, MaybeConst<SampledMode> auto& mode) {
  auto& [sample, horizon_radius, error] = mode;
  auto& [r, chi, fields] = sample;
  archive(r, chi, fields, horizon_radius, error);
}

void members(auto& archive, MaybeConst<Splitting> auto& splitting) {
  auto& [family, value, error] = splitting;
  archive(family, value, error);
}

// The ladder travels beside these, as the solves of a row.
void members(auto& archive, MaybeConst<Diagnostics> auto& diagnostics) {
  auto& [message, ladder, map, splitting, parity_dominance] = diagnostics;
  auto& [re_omega, im_omega, residuals] = map;
  archive(message, re_omega, im_omega, residuals, splitting, parity_dominance);
}

StudyStore::StudyStore(const std::filesystem::path& folder, const Fingerprint& fingerprint,
                       std::size_t rows) {
  const std::uint64_t key = checksum(to_bytes(fingerprint.row_key(), fingerprint.outputs,
                                              study_format_version, row_format_version));
  file_ = open_cache(folder / studies_name, key, rows);
}

bool StudyStore::recall(RowStudy& row) const {
  if (!file_->has(row.index)) {
    return false;
  }
  RowStudy stored;
  std::string encoded;
  from_bytes(file_->read(row.index).bytes, encoded, stored.fields, stored.picture,
             stored.diagnostics);
  auto outline = decode_row<ModeResult>(encoded);
  if (outline.omega != row.mode.omega) {
    return false;
  }
  row.fields = std::move(stored.fields);
  row.picture = std::move(stored.picture);
  row.diagnostics = std::move(stored.diagnostics);
  if (row.diagnostics) {
    row.diagnostics->ladder = std::move(outline.solves);
  }
  return true;
}

void StudyStore::keep(const RowStudy& row) {
  if (!row.fields_failure.empty() || (row.diagnostics && !row.diagnostics->message.empty())) {
    return;
  }
  ModeResult outline;
  outline.omega = row.mode.omega;
  if (row.diagnostics) {
    outline.solves = row.diagnostics->ladder;
  }
  const std::string bytes = to_bytes(encode_row(outline), row.fields, row.picture, row.diagnostics);
  if (bytes.size() < longest_payload / 2) {
    file_->add(row.index, bytes);
  }
}

}  // namespace carillon
