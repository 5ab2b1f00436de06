// What a theory file may hold. Each limit is far above any theory in the literature, and keeps a
// refusal quick.
#pragma once

#include <cstddef>

namespace carillon::theory_file::limits {

inline constexpr std::size_t file_bytes = 65536;
/// Of brackets, signs and powers within one formula, and of TOML's own brackets and dotted keys.
inline constexpr int nesting = 50;
/// The same, counted on through the definitions that a formula uses.
inline constexpr int depth = 200;
inline constexpr std::size_t parameters = 32;
inline constexpr std::size_t fields = 8;
inline constexpr std::size_t definitions = 200;
inline constexpr std::size_t name_length = 64;
/// Different indices in the product of two tensors, which takes 4 to this power multiplications.
inline constexpr std::size_t indices = 8;
/// Tensors with free indices in one product.
inline constexpr std::size_t factors = 16;
/// Operations on components, in all the formulas together. Cubic gravity takes 6,000.
inline constexpr std::size_t operations = 500'000;
/// Derivatives of one field in the Lagrangian. Curvature counts as two.
inline constexpr int order = 2;

}  // namespace carillon::theory_file::limits
