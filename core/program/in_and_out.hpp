// The last steps of every command that solves an input file.
#pragma once

#include <functional>

#include "carillon/plan/read_plan.hpp"
#include "carillon/report/report.hpp"
#include "carillon/writers/sheet.hpp"
#include "program/options.hpp"

namespace carillon {

/// Prints the sheet. With --out, first saves it there as KIND.csv and calls `report`, which writes
/// the other files. The folder must exist.
void publish(const Options& options, const Sheet& sheet, const std::function<Warnings()>& report);

}  // namespace carillon
