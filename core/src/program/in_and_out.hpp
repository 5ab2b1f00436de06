// The last steps of every command that solves an input file.
#pragma once

#include "carillon/plan/read_plan.hpp"
#include "carillon/writers/sheet.hpp"
#include "program/options.hpp"

namespace carillon {

/// Prints the sheet and, with --out, saves it there as KIND.csv. The folder must exist.
void publish(const Options& options, const Sheet& sheet);

}  // namespace carillon
