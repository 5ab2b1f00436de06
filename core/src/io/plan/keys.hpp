// Which keys each section takes. An unknown key is an error, never ignored.
#pragma once

#include <string>
#include <vector>

#include "carillon/interface/description.hpp"
#include "plan/value.hpp"

namespace carillon {

/// Refuses a table's first key that is not among `known`, with the nearest one that is.
void check_keys(const Value& table, const std::vector<std::string>& known);

/// Refuses any key that is unknown or in the wrong section, and any section that is not a table.
/// Until the theory is loaded there is no description, and [parameters] is passed over.
void check_sections(const Value& document, const Description* description);

}  // namespace carillon
