// What the command line says.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "carillon/writers/sheet.hpp"

namespace carillon {

struct Options {
  /// One for each operand that the command declares; empty if an optional one was left out.
  std::vector<std::string> operands;
  Format format = Format::table;
  /// Empty without --out.
  std::filesystem::path out;
  std::vector<std::string> overrides;
  /// Zero: one for each core.
  int threads = 0;
  bool quiet = false;
  /// For new-plugin: a theory file, and not a C++ project.
  bool theory_file = false;
  bool trace = false;
};

enum class ExitStatus {
  success = 0,
  /// Some row is inaccurate or failed, or a check found a fault.
  not_converged = 1,
  bad_input = 2,
  /// The results could not be finished or written: a full disk, for one.
  unfinished = 3,
};

}  // namespace carillon
