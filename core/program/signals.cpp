#include "program/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstring>

namespace carillon {
namespace {

std::atomic<const char*> last_words{""};
std::atomic<bool> on_terminal{false};

void say(const char* text) {
  [[maybe_unused]] const auto written = ::write(STDERR_FILENO, text, std::strlen(text));
}

void end_by(int signal) {
  // To leave the progress line.
  say(on_terminal ? "\n" : "");
  say(last_words);
  std::raise(signal);
  // The first process of a container is immune to that.
  ::_exit(128 + signal);
}

}  // namespace

void handle_signals(const char* farewell) {
  last_words = farewell;
  on_terminal = ::isatty(STDERR_FILENO) == 1;
  for (const int signal : {SIGINT, SIGTERM}) {
    struct sigaction action {};
    ::sigaction(signal, nullptr, &action);
    // A shell has a job in the background ignore Ctrl-C, which is meant for the foreground.
    if (action.sa_handler != SIG_IGN) {
      action.sa_handler = end_by;
      action.sa_flags = static_cast<int>(SA_RESETHAND | SA_NODEFER);
      ::sigaction(signal, &action, nullptr);
    }
  }
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace carillon
