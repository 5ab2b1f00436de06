// The layout of modes.h5, which docs/reference/files.md sets out.
#pragma once

#include <vector>

#include "archive/archive.hpp"
#include "carillon/plan/plan.hpp"
#include "carillon/writers/sheet.hpp"
#include "report/row_study.hpp"

namespace carillon {

/// Adding an object or an attribute does not change it.
inline constexpr int modes_archive_version = 1;

/// The versions, the input and the conventions.
void archive_header(Archive& archive, const Plan& plan, const Sheet& modes);

/// One dataset for each column. An empty cell is NaN, or the empty string.
void archive_sheet(Archive& archive, const std::string& group, const Sheet& sheet);

/// `fields` names those of the row's expansion.
void archive_row(Archive& archive, const Plan& plan, const std::vector<Field>& fields,
                 const RowStudy& row);

}  // namespace carillon
