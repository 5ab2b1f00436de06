#include "program/running.hpp"

#include <doctest/doctest.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <nlohmann/json.hpp>
#include <thread>

#include "store/checkpoint_format.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {

const char* const sweep_input = R"(theory = "gr_kerr"
[parameters]
spin = { from = 0.0, to = 0.49, step = 0.07 }
[[modes]]
l = 2
m = 2
[[modes]]
l = 3
m = -1
[solver]
tolerance = 1e-7
)";

Running::Running(std::vector<std::string> command, const std::filesystem::path& log) {
  std::vector<char*> argv(command.size() + 1, nullptr);
  std::ranges::transform(command, argv.begin(), [](std::string& word) { return word.data(); });

  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, log.c_str(),
                                   O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_adddup2(&streams, STDOUT_FILENO, STDERR_FILENO);

  // The tests themselves may run in the background, where Ctrl-C is ignored.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

  const int error = posix_spawnp(&process_, argv[0], &streams, &attributes, argv.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&streams);
  REQUIRE(error == 0);
}

Running::~Running() {
  send(SIGKILL);
  wait();
}

void Running::await_rows(const std::filesystem::path& folder, std::size_t count) {
  while (status_ < 0 && stored_records(folder).size() < count) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    reap(WNOHANG);
  }
}

void Running::send(int signal) const {
  if (status_ < 0) {
    kill(process_, signal);
  }
}

int Running::wait() {
  reap(0);
  return status_;
}

void Running::reap(int options) {
  int status = 0;
  if (status_ < 0 && waitpid(process_, &status, options) == process_) {
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
}

std::vector<std::string> stored_records(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / "checkpoint.bin";
  const std::string file = std::filesystem::exists(path) ? read_file(path) : "";
  std::vector<std::string> records;
  if (const std::optional<CheckpointHeader> header = decode_header(file)) {
    scan_records(
        [&](std::uint64_t offset, std::size_t length) { return file.substr(offset, length); },
        file.size(), *header,
        [&](const Record& record) {
          records.push_back(std::to_string(record.row) + ":" + record.stored.bytes);
        });
  }
  return records;
}

void check_solved_once(const std::filesystem::path& folder,
                       const std::vector<std::string>& earlier) {
  const std::vector<std::string> records = stored_records(folder);
  REQUIRE(records.size() == sweep_rows);
  CHECK(std::equal(earlier.begin(), earlier.end(), records.begin()));
  const Outcome archived =
      run_command({python_path(), source_tree() / "tests/program/data/check_rows.py", folder});
  CHECK_MESSAGE(archived.status == 0, archived.err);
}

void check_sweep_table(const std::string& json) {
  const nlohmann::json rows = nlohmann::json::parse(json).at("rows");
  REQUIRE(rows.size() == sweep_rows);
  for (std::size_t i = 0; i < sweep_rows; ++i) {
    const nlohmann::json& row = rows[i];
    const int l = i < 16 ? 2 : 3;
    const int m = i < 16 ? 2 : -1;
    const double spin = 0.07 * static_cast<double>(i % 8);
    INFO(row.dump());
    CHECK(row.at("l") == l);
    CHECK(row.at("m") == m);
    CHECK(row.at("family") == (i / 8 % 2 == 0 ? "polar" : "axial"));
    CHECK(row.at("spin").get<double>() == near(spin, 1e-15));
    CHECK(row.at("status") == "converged");
    CHECK(std::complex(row.at("re_omega").get<double>(), row.at("im_omega").get<double>()) ==
          near(test::leaver_frequency(-2, l, m, 0, spin), 1e-7));
  }
}

}  // namespace carillon::testing
