// The first and last steps of every command that solves an input file.
#pragma once

#include "carillon/plan/read_plan.hpp"
#include "carillon/writers/sheet.hpp"
#include "program/options.hpp"

namespace carillon {

/// Reads the file with the overrides, and prints the reader's warnings.
[[nodiscard]] Plan read_input(const Options& options, Purpose purpose);

/// Prints the sheet and, with --out, saves it there as KIND.csv. The folder must exist.
void publish(const Options& options, const Sheet& sheet);

}  // namespace carillon
