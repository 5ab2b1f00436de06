// The structured bindings stop compiling when a result gains a member, so that none goes unstored.
// Raise row_format_version, and add the member under `if (holds_version(archive, N))`: an older row
// then leaves it at its default.
#include "store/row_bytes.hpp"

#include <string>

#include "store/bytes.hpp"

namespace carillon {

static_assert(static_cast<int>(Status::converged) == 0 &&
              static_cast<int>(Status::inaccurate) == 1 && static_cast<int>(Status::failed) == 2);

void members(auto& archive, MaybeConst<Resolution> auto& resolution) {
  auto& [radial_degree, angular_width] = resolution;
  archive(radial_degree, angular_width);
}

void members(auto& archive, MaybeConst<RadialSeries> auto& series) {
  auto& [field, l, coefficients] = series;
  archive(field, l, coefficients);
}

void members(auto& archive, MaybeConst<Expansion> auto& expansion) {
  auto& [scale, series] = expansion;
  archive(scale, series);
}

void members(auto& archive, MaybeConst<Contour> auto& contour) {
  auto& [scale, thickness, stretch] = contour;
  archive(scale, thickness, stretch);
}

void members(auto& archive, MaybeConst<SolveRecord> auto& solve) {
  auto& [resolution, unknowns, rows, omegas, residuals, rank_deficit] = solve;
  archive(resolution, unknowns, rows, omegas, residuals, rank_deficit);
}

void members(auto& archive, MaybeConst<Shift> auto& shift) {
  auto& [value, error] = shift;
  archive(value, error);
}

void members(auto& archive, MaybeConst<ModeResult> auto& row) {
  auto& [status, omega, error, message, shift, expansion, solves, contour, im_error, interpolated] =
      row;
  archive(status, omega, error, message, shift, expansion, solves);
  if (holds_version(archive, 2)) {
    archive(contour);
  }
  if (holds_version(archive, 3)) {
    archive(im_error, interpolated);
  }
  ByteReader::require(status <= Status::failed);
}

void members(auto& archive, MaybeConst<SpectrumRoot> auto& root) {
  auto& [status, omega, error, leading_family, leading_l, kind, im_error] = root;
  archive(status, omega, error, leading_family, leading_l);
  if (holds_version(archive, 3)) {
    archive(kind, im_error);
  } else if constexpr (!std::is_const_v<std::remove_reference_t<decltype(root)>>) {
    kind = omega.real() < -error ? ModeKind::mirror : ModeKind::quasinormal;
  }
  ByteReader::require(status <= Status::failed && kind <= ModeKind::bound);
}

void members(auto& archive, MaybeConst<SpectrumResult> auto& row) {
  auto& [status, message, roots, left_out] = row;
  archive(status, message, roots);
  if (holds_version(archive, 3)) {
    archive(left_out);
  }
  ByteReader::require(status <= Status::failed);
}

void members(auto& archive, MaybeConst<BackgroundResult> auto& row) {
  auto& [status, quantities, error, residual, message] = row;
  archive(status, quantities, error, residual, message);
  ByteReader::require(status <= Status::failed);
}

std::string encode_row(const ModeResult& row) { return to_bytes(row); }
std::string encode_row(const SpectrumResult& row) { return to_bytes(row); }
std::string encode_row(const BackgroundResult& row) { return to_bytes(row); }

template <class Result>
Result decode_row(std::string_view bytes, std::uint32_t version) {
  if (version < 1 || version > row_format_version) {
    throw StoreError("a stored row has format version " + std::to_string(version) +
                     ", which this release does not read; use the release that wrote it");
  }
  Result row;
  ByteReader reader(bytes, version);
  reader(row);
  ByteReader::require(reader.finished());
  return row;
}

template ModeResult decode_row(std::string_view, std::uint32_t);
template SpectrumResult decode_row(std::string_view, std::uint32_t);
template BackgroundResult decode_row(std::string_view, std::uint32_t);

}  // namespace carillon
