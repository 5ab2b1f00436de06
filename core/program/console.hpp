// Everything that the program says on standard error.
#pragma once

#include <chrono>
#include <cstddef>
#include <string_view>

#include "program/options.hpp"

namespace carillon {

void print_error(std::string_view text);

void print_trace(std::string_view line);

/// Silent with --quiet.
void print_warning(const Options& options, std::string_view text);
void print_note(const Options& options, std::string_view text);

/// One line, redrawn in place and erased at the end. Silent with --quiet or --trace, or if standard
/// error is not a terminal. One thread at a time may use it.
class ProgressLine {
 public:
  /// `unit` is what is counted, in the plural, and must outlive the line.
  ProgressLine(const Options& options, std::string_view unit);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// The `resumed` ones took no time, so they do not count towards the time left.
  void show(std::size_t done, std::size_t total, std::size_t resumed = 0);

 private:
  using Clock = std::chrono::steady_clock;

  bool visible_;
  bool drawn_ = false;
  std::string_view unit_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_drawn_;
};

}  // namespace carillon
