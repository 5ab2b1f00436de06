#include "carillon/store/output_directory.hpp"

#include <fmt/format.h>

#include <array>
#include <string>
#include <system_error>
#include <utility>

#include "carillon/store/fingerprint.hpp"
#include "carillon/store/output_file.hpp"
#include "store/checkpoint_format.hpp"
#include "store/file.hpp"
#include "store/manifest.hpp"

namespace carillon {
namespace {

namespace fs = std::filesystem;

constexpr const char* manifest_name = "run.json";
constexpr const char* checkpoint_name = "checkpoint.bin";
/// It is never removed: another run may have it open, and would lock a file that is gone.
constexpr const char* lock_name = ".lock";
/// All that any command writes at its end. Other files, such as a job's log, may share the folder.
constexpr std::array result_names{"modes.csv",      "modes.h5",    "fits.json", "spectrum.csv",
                                  "background.csv", "report.html", "figures",   "diagnostics.csv"};

bool is_there(const fs::path& path) {
  std::error_code error;
  return fs::exists(fs::symlink_status(path, error));
}

std::unique_ptr<File> create_and_lock(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    throw InputError(
        fmt::format("cannot make the folder {} for --out: {}", folder.string(), error.message()));
  }
  auto lock = std::make_unique<File>(folder / lock_name, File::Access::update);
  if (lock->try_lock() == File::Lock::busy) {
    throw InputError(
        fmt::format("{} is in use by another run. Wait for it to end, or choose another --out.",
                    folder.string()));
  }
  return lock;
}

/// Whose results a folder has, in words; empty if they are the wanted run's.
std::string difference(const Manifest& found, const Manifest& wanted) {
  if (found.command != wanted.command) {
    return fmt::format("`carillon {}`", found.command);
  }
  if (found.theory != wanted.theory) {
    return "the theory " + found.theory;
  }
  if (found.fingerprint.problem != wanted.fingerprint.problem) {
    return fmt::format("another configuration, which {} records", manifest_name);
  }
  if (found.fingerprint.plugin != wanted.fingerprint.plugin) {
    return "another build of the plugin " + found.theory;
  }
  return {};
}

void require_same_run(const fs::path& folder, const Manifest& found, const Manifest& wanted) {
  if (const std::string owner = difference(found, wanted); !owner.empty()) {
    throw InputError(
        fmt::format("{} holds the results of {}. Choose another --out, or remove the folder.",
                    folder.string(), owner));
  }
  if (found.fingerprint != wanted.fingerprint) {
    throw InputError(fmt::format(
        "{} holds the results of another configuration, with other [units], [fit], [fields] or "
        "[diagnostics]. Choose another --out; to keep the finished rows, copy {} there.",
        folder.string(), checkpoint_name));
  }
}

/// With no manifest, only a checkpoint can say whose it is.
void require_no_results(const fs::path& folder) {
  const auto refuse = [&](const char* name) {
    throw InputError(fmt::format(
        "{} already holds {}, which is not from this run. Move it, or choose another --out.",
        folder.string(), name));
  };
  for (const char* name : result_names) {
    if (is_there(folder / name)) {
      refuse(name);
    }
  }
  const fs::path checkpoint = folder / checkpoint_name;
  if (is_there(checkpoint)) {
    const std::string start = File(checkpoint, File::Access::read).read(0, CheckpointHeader::size);
    if (!decode_header(start)) {
      refuse(checkpoint_name);
    }
  }
}

}  // namespace

OutputDirectory::OutputDirectory(fs::path path, const Plan& plan, std::string_view command)
    : path_(std::move(path)), lock_(create_and_lock(path_)) {
  const Manifest wanted{std::string(command), plan.theory->description().name,
                        fingerprint_of(plan, command)};
  const auto open_checkpoint = [&] {
    const std::size_t rows = plan.grid.size() * (command == "run" ? plan.modes.size() : 1);
    return std::make_unique<Checkpoint>(path_ / checkpoint_name, wanted.fingerprint.row_key(),
                                        rows);
  };
  if (is_there(path_ / manifest_name)) {
    require_same_run(path_, read_manifest(path_ / manifest_name), wanted);
  } else {
    require_no_results(path_);
    // A checkpoint that was copied here may yet refuse, and then the folder must stay unclaimed.
    if (is_there(path_ / checkpoint_name)) {
      checkpoint_ = open_checkpoint();
    }
    write_manifest(path_ / manifest_name, wanted, plan);
  }
  if (!checkpoint_) {
    checkpoint_ = open_checkpoint();
  }
}

OutputDirectory::~OutputDirectory() = default;

}  // namespace carillon
