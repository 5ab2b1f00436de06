// A number, a list of numbers, or a range: { from, to, step } or { from, to, points }.
#pragma once

#include <string>
#include <vector>

#include "plan/value.hpp"

namespace carillon {

/// Each number comes back as a value of its own, so that a later check can refuse it by its line.
/// A range that stops short of its end adds to `warnings`.
[[nodiscard]] std::vector<Value> read_sequence(const Value& value,
                                               std::vector<std::string>& warnings);

/// The same for real numbers, where [0,5] could mean 0.5 and is therefore refused.
[[nodiscard]] std::vector<Value> read_real_sequence(const Value& value,
                                                    std::vector<std::string>& warnings);

}  // namespace carillon
