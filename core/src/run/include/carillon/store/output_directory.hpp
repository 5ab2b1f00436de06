// The folder of --out, which belongs to one configuration and to one process at a time:
//
//   OutputDirectory out("sweep", plan, "run");
//   const auto rows = run_modes(plan, {.checkpoint = &out.checkpoint()});
//   write_atomically(out.path() / "modes.csv", text);
#pragma once

#include <filesystem>
#include <memory>
#include <stop_token>
#include <string_view>

#include "carillon/plan/plan.hpp"
#include "carillon/run/run_modes.hpp"
#include "carillon/store/checkpoint.hpp"
#include "carillon/store/fingerprint.hpp"

namespace carillon {

class File;

/// For the check of rows that another build of the plugin stored. As in run_modes.
struct FolderOptions {
  int threads = 0;
  ProgressCallback progress{};
  std::stop_token stop{};
};

class OutputDirectory {
 public:
  /// Creates the folder if need be, and holds it until this object goes. Throws InputError, with
  /// no result touched, if the folder is in use or has results that are not this plan's.
  /// `command` is "run", "spectrum" or "background". Rows of another build of the plugin are put
  /// through the present equations, and are this plan's if they all hold.
  OutputDirectory(std::filesystem::path path, const Plan& plan, std::string_view command,
                  const FolderOptions& options = {});
  OutputDirectory(const OutputDirectory&) = delete;
  OutputDirectory& operator=(const OutputDirectory&) = delete;
  ~OutputDirectory();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] Checkpoint& checkpoint() { return *checkpoint_; }
  [[nodiscard]] const Checkpoint& checkpoint() const { return *checkpoint_; }
  [[nodiscard]] const Fingerprint& fingerprint() const { return fingerprint_; }
  /// That the file system has no locks, or that the checkpoint was damaged.
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }
  /// How many rows were taken over from another build.
  [[nodiscard]] std::size_t verified_rows() const { return verified_rows_; }

 private:
  std::filesystem::path path_;
  Fingerprint fingerprint_;
  Warnings warnings_;
  std::size_t verified_rows_ = 0;
  std::unique_ptr<File> lock_;
  std::unique_ptr<Checkpoint> checkpoint_;
};

}  // namespace carillon
