// studies.bin: the fields and diagnostics of each row, which can cost more than the row did. They
// are kept as they are finished, so that a run which is killed does not work them out again.
#pragma once

#include <filesystem>
#include <memory>

#include "carillon/store/fingerprint.hpp"
#include "report/row_study.hpp"
#include "store/record_file.hpp"

namespace carillon {

inline constexpr const char* studies_name = "studies.bin";

/// Any thread may call any method.
class StudyStore {
 public:
  /// What another build of the plugin left is dropped: the same modes may have other observables.
  StudyStore(const std::filesystem::path& folder, const Fingerprint& fingerprint, std::size_t rows);

  /// Fills in what was stored for this index and this very frequency. False if nothing was.
  [[nodiscard]] bool recall(RowStudy& row) const;

  /// Passes over a study that met a failure, since memory or a missing row may be there next time.
  void keep(const RowStudy& row);
  void sync() const { file_->sync(); }

 private:
  std::unique_ptr<RecordFile> file_;
};

}  // namespace carillon
