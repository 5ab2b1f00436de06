// The folder of --out, which belongs to one configuration and to one process at a time:
//
//   OutputDirectory out("sweep", plan, "run");
//   const auto rows = run_modes(plan, {.checkpoint = &out.checkpoint()});
//   write_atomically(out.path() / "modes.csv", text);
#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

#include "carillon/plan/plan.hpp"
#include "carillon/store/checkpoint.hpp"

namespace carillon {

class File;

class OutputDirectory {
 public:
  /// Creates the folder if need be, and holds it until this object goes. Throws InputError, with
  /// no result touched, if the folder is in use or has results that are not this plan's.
  /// `command` is "run", "spectrum" or "background".
  OutputDirectory(std::filesystem::path path, const Plan& plan, std::string_view command);
  OutputDirectory(const OutputDirectory&) = delete;
  OutputDirectory& operator=(const OutputDirectory&) = delete;
  ~OutputDirectory();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] Checkpoint& checkpoint() { return *checkpoint_; }
  [[nodiscard]] const Checkpoint& checkpoint() const { return *checkpoint_; }

 private:
  std::filesystem::path path_;
  std::unique_ptr<File> lock_;
  std::unique_ptr<Checkpoint> checkpoint_;
};

}  // namespace carillon
