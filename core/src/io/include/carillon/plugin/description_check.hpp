// The rules for a Description, on which the reader and the writers rely.
#pragma once

#include <string>

#include "carillon/interface/description.hpp"

namespace carillon {

/// The first thing wrong with a description, in words for its author; empty if nothing is.
[[nodiscard]] std::string description_fault(const Description& description);

}  // namespace carillon
