#include "plot/draw.hpp"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <string_view>
#include <system_error>

#include "plot/gnuplot_script.hpp"
#include "text/printable.hpp"

namespace carillon::plot {
namespace {

[[noreturn]] void fail(int code) {
  throw std::system_error(code, std::generic_category(), "gnuplot could not be run");
}

/// A nameless file in memory. Unlike a pipe it never fills, so neither process waits on the other.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view contents = {})
      : descriptor_(memfd_create("plot", MFD_CLOEXEC)) {
    if (descriptor_ < 0) {
      fail(errno);
    }
    if (pwrite(descriptor_, contents.data(), contents.size(), 0) != std::ssize(contents)) {
      const int code = errno;
      close(descriptor_);
      fail(code);
    }
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] int descriptor() const { return descriptor_; }

  [[nodiscard]] std::string contents() const {
    std::string text(lseek(descriptor_, 0, SEEK_END), '\0');
    if (pread(descriptor_, text.data(), text.size(), 0) != std::ssize(text)) {
      fail(errno);
    }
    return text;
  }

 private:
  int descriptor_;
};

/// Whether gnuplot succeeded.
bool run_gnuplot(const Script& script, const MemoryFile& out, const MemoryFile& err) {
  const MemoryFile commands(script.commands);
  const MemoryFile pixels(script.pixels);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, commands.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, out.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, err.descriptor(), STDERR_FILENO);
  posix_spawn_file_actions_adddup2(&actions, pixels.descriptor(), pixels_descriptor);
  std::string program = "gnuplot";
  std::string no_user_settings = "--default-settings";
  // Unless it is named, gnuplot reads its input with one system call for each byte.
  std::string input = "/dev/stdin";
  const std::array<char*, 4> arguments{program.data(), no_user_settings.data(), input.data(),
                                       nullptr};
  pid_t child = 0;
  const int code =
      posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (code == ENOENT) {
    throw PlotterMissing("gnuplot is not on PATH (Debian's package is gnuplot-nox)");
  }
  if (code != 0) {
    fail(code);
  }
  int status = 0;
  // A caller that ignores SIGCHLD leaves no status to collect; the output then has to tell.
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

std::string last_line(std::string text) {
  text.erase(text.find_last_not_of(" \n") + 1);
  text.erase(0, text.rfind('\n') + 1);
  return excerpt(text.erase(0, text.find_first_not_of(' ')));
}

}  // namespace

std::string draw(const Figure& figure) {
  const Script script = gnuplot_script(figure);
  if (script.commands.empty()) {
    return {};
  }
  const MemoryFile out;
  const MemoryFile err;
  const bool succeeded = run_gnuplot(script, out, err);
  std::string svg = out.contents();
  if (!succeeded || svg.find("</svg>") == std::string::npos) {
    throw std::runtime_error("gnuplot failed: " + last_line(err.contents()));
  }
  return finish_svg(std::move(svg), figure);
}

}  // namespace carillon::plot
