// Solves Kerr's modes and compares them with the oracle, for scripts/survey. Each line of input is
//
//   mode S L M N FAMILY TOLERANCE SPIN...
//   random SEED COUNT HIGHEST_N HIGHEST_SPIN     single modes
//   sweeps SEED COUNT HIGHEST_N HIGHEST_SPIN     the interpolated rows of whole sweeps
//
// and each row comes back as a line of CSV. The argument --trace shows the solves as well.
#include <fmt/format.h>

#include <ctime>
#include <iostream>
#include <sstream>

#include "carillon/plan/naming.hpp"
#include "carillon/run/threads.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "support/survey.hpp"

namespace {

using namespace carillon;

void print(const testing::Trial& trial, bool tracing, bool interpolated_only = false) {
  std::clock_t start = std::clock();
  std::clock_t last_solve = start;
  // Timed by the trace, which leaves the oracle out.
  const Trace trace = [&](const TraceEvent& event) {
    last_solve = std::clock();
    if (tracing) {
      std::cerr << fmt::format("{:.2f} s ",
                               static_cast<double>(last_solve - start) / CLOCKS_PER_SEC)
                << trace_line({.parameters = {{.name = "spin"}}}, event) << '\n';
    }
  };
  for (const testing::Judged& row : testing::judge(trial, trace)) {
    if (interpolated_only && !row.mode.interpolated) {
      continue;
    }
    const auto& [l, m, n, family, kind] = trial.label;
    std::cout << fmt::format("{},{},{},{},{:.6g},{:.3g},{},{:.3g},{:.3g},{:d},{:.3f},", l, m, n,
                             family, row.spin, trial.tolerance, status_name(row.mode.status),
                             row.mode.error, row.true_error, row.is_wrong(),
                             static_cast<double>(last_solve - start) / CLOCKS_PER_SEC)
              << csv_field(row.mode.message) << std::endl;
  }
}

void answer(const std::string& line, bool tracing) {
  std::istringstream words(line);
  std::string kind;
  words >> kind;
  if (kind == "random" || kind == "sweeps") {
    unsigned seed = 0;
    int count = 0;
    int highest_n = 0;
    double highest_spin = 0;
    words >> seed >> count >> highest_n >> highest_spin;
    for (std::mt19937 random(seed); count > 0; --count) {
      const auto draw = kind == "sweeps" ? testing::random_sweep : testing::random_trial;
      print(draw(random, highest_n, highest_spin), tracing, kind == "sweeps");
    }
    return;
  }
  testing::Trial trial;
  ModeLabel& label = trial.label;
  words >> trial.spin_weight >> label.l >> label.m >> label.n >> label.family >> trial.tolerance;
  for (double spin = 0; words >> spin;) {
    trial.spins.push_back(spin);
  }
  print(trial, tracing);
}

}  // namespace

int main(int count, char** arguments) {
  const bool tracing = count > 1 && std::string(arguments[1]) == "--trace";
  with_threads(1, [&] {
    for (std::string line; std::getline(std::cin, line);) {
      answer(line, tracing);
    }
  });
}
