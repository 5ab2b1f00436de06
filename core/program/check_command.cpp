// carillon check PLUGIN
#include <fmt/format.h>

#include <iostream>
#include <sstream>

#include "carillon/run/check_plugin.hpp"
#include "carillon/run/threads.hpp"
#include "program/commands.hpp"
#include "program/console.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

/// One line for people, with a long message folded under itself.
void print_result(const CheckResult& result) {
  constexpr std::size_t width = 100;
  std::string line = fmt::format(
      "  {:<8} {:<17}", result.verdict == Verdict::failed ? "FAILED" : verdict_name(result.verdict),
      result.name);
  const std::size_t indent = line.size();
  std::istringstream words(printable(result.message));
  for (std::string word; words >> word; line += " " + word) {
    if (line.size() > indent && line.size() + word.size() >= width) {
      std::cout << line << '\n';
      line.assign(indent, ' ');
    }
  }
  std::cout << line << std::endl;
}

}  // namespace

ExitStatus check_command(const Options& options) {
  const Plan plan = plan_for_check(options.operands.at(0), options.overrides);
  if (const std::string warning = thread_warning(options.threads); !warning.empty()) {
    print_warning(options, warning);
  }
  CheckOptions checking{.threads = options.threads};
  if (options.format == Format::table) {
    checking.point = [&](const std::string& place) {
      std::cout << plan.theory->description().name << " at " << printable(place) << std::endl;
    };
    checking.result = print_result;
  }
  const CheckReport report = check_plugin(plan, checking);
  if (options.format == Format::table) {
    std::cout << (report.sound ? "No check failed.\n"
                               : "A check failed: do not trust this plugin's modes.\n");
  } else {
    write_sheet(std::cout, checks_sheet(report), options.format);
  }
  return report.sound ? ExitStatus::success : ExitStatus::not_converged;
}

}  // namespace carillon
