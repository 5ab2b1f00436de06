#include "carillon/store/output_directory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <system_error>
#include <utility>

#include "carillon/store/fingerprint.hpp"
#include "carillon/store/output_file.hpp"
#include "carillon/version.hpp"
#include "folder/audit.hpp"
#include "report/study_store.hpp"
#include "store/bytes.hpp"
#include "store/manifest.hpp"
#include "store/record_file.hpp"

namespace carillon {
namespace {

namespace fs = std::filesystem;

constexpr const char* manifest_name = "run.json";
constexpr const char* checkpoint_name = "checkpoint.bin";
/// It is never removed: another run may have it open, and would lock a file that is gone.
constexpr const char* lock_name = ".lock";
/// Which rows of another build have been found to hold. It goes once they all are judged.
constexpr const char* audit_name = ".verified";
/// All that any command writes from its rows. Other files, such as a job's log, may share the
/// folder.
constexpr std::array result_names{"modes.csv",    "modes.h5",        "fits.json",
                                  "spectrum.csv", "background.csv",  "report.html",
                                  "figures",      "diagnostics.csv", studies_name};

bool is_there(const fs::path& path) {
  std::error_code error;
  return fs::exists(fs::symlink_status(path, error));
}

std::unique_ptr<File> create_and_lock(const fs::path& folder, Warnings& warnings) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    throw InputError(
        fmt::format("cannot make the folder {} for --out: {}", folder.string(), error.message()));
  }
  auto lock = std::make_unique<File>(folder / lock_name, File::Access::update);
  const File::Lock answer = lock->try_lock();
  if (answer == File::Lock::unsupported) {
    warnings.push_back(fmt::format(
        "the file system of {} has no locks, so see to it that only one run uses the folder",
        folder.string()));
  }
  if (answer == File::Lock::busy) {
    throw InputError(
        fmt::format("{} is in use by another run. Wait for it to end, or choose another --out.",
                    folder.string()));
  }
  return lock;
}

/// Whose results a folder has, in words; empty if they may be the wanted run's.
std::string difference(const Manifest& found, const Manifest& wanted) {
  if (found.command != wanted.command) {
    return fmt::format("`carillon {}`", found.command);
  }
  if (found.theory != wanted.theory) {
    return "the theory " + found.theory;
  }
  if (found.fingerprint.problem != wanted.fingerprint.problem) {
    return fmt::format("another configuration or theory file, which {} records", manifest_name);
  }
  return {};
}

void require_same_run(const fs::path& folder, const Manifest& found, const Manifest& wanted) {
  if (const std::string owner = difference(found, wanted); !owner.empty()) {
    throw InputError(
        fmt::format("{} holds the results of {}. Choose another --out, or remove the folder.",
                    folder.string(), owner));
  }
  if (found.fingerprint.outputs != wanted.fingerprint.outputs) {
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
  if (is_there(checkpoint) && !header_of(checkpoint)) {
    refuse(checkpoint_name);
  }
}

Purpose purpose_of(std::string_view command) {
  if (command == "run") {
    return Purpose::modes;
  }
  return command == "spectrum" ? Purpose::spectrum : Purpose::background;
}

/// The checkpoint, to read only, if it is of the wanted problem but may be of another theory. The
/// Checkpoint opens or refuses any other.
std::unique_ptr<RecordFile> rows_of_another_build(const fs::path& path, const Plan& plan,
                                                  const std::optional<Manifest>& found,
                                                  const Fingerprint& wanted, std::size_t rows) {
  std::optional<CheckpointHeader> header = header_of(path);
  if (!header && found && is_there(path)) {
    header = {.key = found->fingerprint.row_key(), .rows = rows};
  }
  // A theory that came from no file has no bytes to be known by.
  if (!header || !header->is_readable() || header->rows != rows ||
      (header->key == wanted.row_key() && !plan.plugin_path.empty())) {
    return nullptr;
  }
  auto file = std::make_unique<RecordFile>(path, File::Access::read, *header);
  // The records speak for a copy, and for a file whose manifest a kill kept from following it.
  const bool same_problem =
      header->key == wanted.row_key() || file->problem() == wanted.problem ||
      (found && (header->key == found->fingerprint.row_key() || file->was_empty()));
  return same_problem ? std::move(file) : nullptr;
}

[[noreturn]] void refuse_other_build(const fs::path& folder, const Manifest& wanted,
                                     const std::string& reason) {
  throw InputError(
      fmt::format("{} holds the results of another build of the plugin {}, and {}. Choose another "
                  "--out, or remove the folder.",
                  folder.string(), wanted.theory, reason));
}

/// Gives the checkpoint the wanted key if its rows all hold, and returns their number.
std::size_t take_over(const fs::path& folder, const RecordFile& rows, const Plan& plan,
                      const Manifest& wanted, const FolderOptions& options) {
  const Fingerprint& fingerprint = wanted.fingerprint;
  const auto remove = [&](const char* name) {
    std::error_code ignored;
    fs::remove(folder / name, ignored);
  };
  const std::uint64_t notes_key = checksum(to_bytes(fingerprint.row_key(), std::string(version())));
  const Audit audit =
      audit_rows(plan, purpose_of(wanted.command), rows,
                 plan.plugin_path.empty()
                     ? nullptr
                     : open_cache(folder / audit_name, notes_key, rows.header().rows).get(),
                 options);
  if (!audit.objection.empty()) {
    remove(audit_name);
    refuse_other_build(folder, wanted, "they do not all hold under this one: " + audit.objection);
  }
  rows.rewrite(fingerprint.row_key(), fingerprint.problem,
               [&](std::size_t row) { return audit.holds[row]; });
  remove(audit_name);
  return std::count(audit.holds.begin(), audit.holds.end(), true);
}

}  // namespace

// The checkpoint changes hands first, in one step, and the manifest follows. Whichever of them a
// kill finds written, each build is then checked against the rows unless the key is its own.
OutputDirectory::OutputDirectory(fs::path path, const Plan& plan, std::string_view command,
                                 const FolderOptions& options)
    : path_(std::move(path)),
      fingerprint_(fingerprint_of(plan, command)),
      lock_(create_and_lock(path_, warnings_)) {
  Manifest wanted{std::string(command), plan.theory->description().name, fingerprint_};
  const fs::path checkpoint = path_ / checkpoint_name;
  const std::size_t rows = plan.grid.size() * (command == "run" ? plan.modes.size() : 1);

  std::optional<Manifest> found;
  if (is_there(path_ / manifest_name)) {
    found = read_manifest(path_ / manifest_name);
    if (const std::uint64_t stored = found->fingerprint.problem;
        stored != fingerprint_.problem && is_earlier_problem(plan, command, stored)) {
      wanted.fingerprint.problem = fingerprint_.problem = stored;
    }
    require_same_run(path_, *found, wanted);
  } else {
    require_no_results(path_);
  }

  const std::unique_ptr<RecordFile> inherited =
      rows_of_another_build(checkpoint, plan, found, fingerprint_, rows);
  const bool has_no_rows = inherited ? inherited->was_empty() : !is_there(checkpoint);
  if (found && found->fingerprint != fingerprint_ && has_no_rows &&
      std::ranges::any_of(result_names, [&](const char* name) { return is_there(path_ / name); })) {
    refuse_other_build(path_, wanted, fmt::format("{} has no rows to check", checkpoint_name));
  }
  if (inherited) {
    verified_rows_ = take_over(path_, *inherited, plan, wanted, options);
  }

  const auto open_checkpoint = [&] {
    return std::make_unique<Checkpoint>(checkpoint, fingerprint_.row_key(), rows,
                                        fingerprint_.problem);
  };
  // A checkpoint that is there may yet refuse, and then the folder must stay as it was.
  if (is_there(checkpoint)) {
    checkpoint_ = open_checkpoint();
  }
  if (!found || found->fingerprint != fingerprint_) {
    write_manifest(path_ / manifest_name, wanted, plan);
  }
  if (!checkpoint_) {
    checkpoint_ = open_checkpoint();
  }

  if (const auto damaged =
          checkpoint_->skipped_bytes() + (inherited ? inherited->skipped_bytes() : 0);
      damaged > 0) {
    warnings_.push_back(
        fmt::format("{} bytes of the checkpoint in {} are torn or damaged; a row "
                    "that was lost with them is solved again",
                    damaged, path_.string()));
  }
}

OutputDirectory::~OutputDirectory() = default;

}  // namespace carillon
