// A result as it is stored in a checkpoint and sent between processes. Every bit is kept.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "carillon/results/results.hpp"

namespace carillon {

/// What encode_row writes. Each record of a checkpoint says which version it holds.
inline constexpr std::uint32_t row_format_version = 3;

[[nodiscard]] std::string encode_row(const ModeResult& row);
[[nodiscard]] std::string encode_row(const SpectrumResult& row);
[[nodiscard]] std::string encode_row(const BackgroundResult& row);

/// For the same three types, in any version up to the present. Throws StoreError if the bytes are
/// not one whole Result.
template <class Result>
[[nodiscard]] Result decode_row(std::string_view bytes, std::uint32_t version = row_format_version);

}  // namespace carillon
