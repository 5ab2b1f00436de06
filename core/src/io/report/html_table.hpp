#pragma once

#include <string>

#include "carillon/interface/description.hpp"
#include "carillon/writers/sheet.hpp"

namespace carillon {

/// The count of rows by status, the notes, the table and its conventions. A long table is cut,
/// and the rows that did not converge are the last to go.
[[nodiscard]] std::string html_table(const Sheet& sheet, const Description& description);

}  // namespace carillon
