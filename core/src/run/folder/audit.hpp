// Puts the rows that another build of a plugin stored through the present one.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "carillon/plan/read_plan.hpp"
#include "carillon/store/output_directory.hpp"
#include "store/record_file.hpp"

namespace carillon {

struct Audit {
  /// Names a row that does not hold, and says how. If it is empty, every row was checked.
  std::string objection;
  /// For each row, whether it is stored and holds. A failed row has nothing to check, so does not.
  std::vector<bool> holds;
};

/// `notes` may be null. It keeps each verdict, so that an audit which is killed goes on from there.
/// Throws Interrupted once a stop is requested.
[[nodiscard]] Audit audit_rows(const Plan& plan, Purpose purpose, const RecordFile& rows,
                               RecordFile* notes, const FolderOptions& options);

}  // namespace carillon
