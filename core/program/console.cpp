#include "program/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "text/printable.hpp"

namespace carillon {
namespace {

constexpr std::string_view erase_line = "\r\x1B[K";

/// In one write, so that the lines of several processes do not mix.
void print_lines(std::string_view kind, std::string_view text) {
  std::string lines = fmt::format("carillon: {}: ", kind);
  do {
    const std::size_t end = std::min(text.find('\n'), text.size());
    lines += printable(text.substr(0, end)) + '\n';
    text.remove_prefix(std::min(end + 1, text.size()));
  } while (!text.empty());
  std::cerr << lines;
}

std::string time_span(double seconds) {
  if (seconds < 100) {
    return fmt::format("{:.0f} s", seconds);
  }
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60)
                        : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

void print_error(std::string_view text) { print_lines("error", text); }

void print_trace(std::string_view line) { print_lines("trace", line); }

void print_warning(const Options& options, std::string_view text) {
  if (!options.quiet) {
    print_lines("warning", text);
  }
}

void print_note(const Options& options, std::string_view text) {
  if (!options.quiet) {
    print_lines("note", text);
  }
}

ProgressLine::ProgressLine(const Options& options, std::string_view unit)
    : visible_(!options.quiet && !options.trace && isatty(STDERR_FILENO) == 1), unit_(unit) {}

ProgressLine::~ProgressLine() {
  if (drawn_) {
    std::cerr << erase_line;
  }
}

void ProgressLine::show(std::size_t done, std::size_t total, std::size_t resumed) {
  const Clock::time_point now = Clock::now();
  if (!visible_ || (drawn_ && done < total && now - last_drawn_ < std::chrono::milliseconds(100))) {
    return;
  }
  const double elapsed = std::chrono::duration<double>(now - start_).count();
  std::string line = fmt::format("{}{} of {} {}", erase_line, done, total, unit_);
  if (done > resumed) {
    const double pace = elapsed / static_cast<double>(done - resumed);
    line += fmt::format(" in {}, about {} left", time_span(elapsed),
                        time_span(pace * static_cast<double>(total - done)));
  }
  std::cerr << line;
  drawn_ = true;
  last_drawn_ = now;
}

}  // namespace carillon
