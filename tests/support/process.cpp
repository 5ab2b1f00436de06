#include "support/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "support/paths.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

/// env(1) changes the directory and the environment, so the test's own stay as they are.
std::vector<std::string> under_env(const std::vector<std::string>& command,
                                   const Surroundings& surroundings) {
  std::vector<std::string> words{"env"};
  if (!surroundings.directory.empty()) {
    words.push_back("--chdir=" + surroundings.directory.string());
  }
  words.insert(words.end(), surroundings.environment.begin(), surroundings.environment.end());
  words.insert(words.end(), command.begin(), command.end());
  return words;
}

int wait_for(pid_t process) {
  int status = 0;
  while (waitpid(process, &status, 0) < 0) {
    if (errno != EINTR) {
      throw std::system_error(errno, std::generic_category(), "waitpid");
    }
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace

Outcome run_command(const std::vector<std::string>& command, const Surroundings& surroundings) {
  std::vector<std::string> words = under_env(command, surroundings);
  std::vector<char*> argv(words.size() + 1, nullptr);
  for (std::size_t k = 0; k < words.size(); ++k) {
    argv[k] = words[k].data();
  }

  const ScratchFolder captured;
  const std::filesystem::path out = captured.path() / "out";
  const std::filesystem::path err = captured.path() / "err";
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, out.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, err.c_str(), O_WRONLY | O_CREAT, 0600);

  pid_t process = 0;
  const int error = posix_spawnp(&process, argv[0], &streams, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  if (error != 0) {
    throw std::system_error(error, std::generic_category(), "cannot start " + command.front());
  }
  const int status = wait_for(process);
  return {status, read_file(out), read_file(err)};
}

Outcome run_program(std::vector<std::string> arguments, const Surroundings& surroundings) {
  arguments.insert(arguments.begin(), program_path());
  return run_command(arguments, surroundings);
}

}  // namespace carillon::testing
