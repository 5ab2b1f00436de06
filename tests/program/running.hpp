// A sweep to interrupt, and what is needed to interrupt it and judge what it left.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace carillon::testing {

/// Kerr modes in four tracks.
extern const char* const sweep_input;
inline constexpr std::size_t sweep_rows = 32;

/// A command that runs while the test goes on. Its output goes to `log`.
class Running {
 public:
  Running(std::vector<std::string> command, const std::filesystem::path& log);
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;
  ~Running();

  [[nodiscard]] pid_t id() const { return process_; }

  /// Returns once the checkpoint in `folder` holds so many rows, or the command has ended.
  void await_rows(const std::filesystem::path& folder, std::size_t count);

  /// Does nothing once the command has ended.
  void send(int signal) const;

  /// The exit status or, as in the shell, 128 plus the signal.
  int wait();

 private:
  void reap(int options);

  pid_t process_ = 0;
  int status_ = -1;
};

/// The intact records of the checkpoint in `folder`, in the order of the file, repeats included.
[[nodiscard]] std::vector<std::string> stored_records(const std::filesystem::path& folder);

/// Checks that the folder holds one record for each row, the earlier ones first and unchanged,
/// and that modes.h5 and the report have them all.
void check_solved_once(const std::filesystem::path& folder,
                       const std::vector<std::string>& earlier);

/// Checks JSON output for `sweep_input`: every label in its place, and Leaver's value beside it.
void check_sweep_table(const std::string& json);

}  // namespace carillon::testing
