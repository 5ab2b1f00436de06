// A result as it is stored in a checkpoint and sent between processes. Every bit is kept.
#pragma once

#include <string>
#include <string_view>

#include "carillon/results/results.hpp"

namespace carillon {

[[nodiscard]] std::string encode_row(const ModeResult& row);
[[nodiscard]] std::string encode_row(const SpectrumResult& row);
[[nodiscard]] std::string encode_row(const BackgroundResult& row);

/// For the same three types. Throws StoreError if the bytes are not one whole Result.
template <class Result>
[[nodiscard]] Result decode_row(std::string_view bytes);

}  // namespace carillon
