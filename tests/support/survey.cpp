#include "support/survey.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "carillon/plugin/loader.hpp"
#include "carillon/solve/solve.hpp"
#include "support/leaver.hpp"
#include "support/paths.hpp"

namespace carillon::testing {

namespace {

std::vector<ModeResult> solve(const Trial& trial, const Trace& trace) {
  const int s = trial.spin_weight;
  const LoadedPlugin plugin = load_plugin(
      plugin_path(s == 0 ? "scalar_coupled" : (s == -1 ? "kerr_newman" : "gr_kerr")).string());
  Track track;
  for (const double spin : trial.spins) {
    track.indices.push_back(track.points.size());
    ParameterValues& point = track.points.emplace_back();
    for (const Parameter& parameter : plugin.theory->description().parameters) {
      point.push_back(parameter.name == "spin" ? spin : parameter.default_value);
    }
  }
  std::vector<ModeResult> modes(trial.spins.size());
  solve_track(*plugin.theory, {trial.label}, track, {.tolerance = trial.tolerance, .trace = trace},
              {}, [&](std::size_t k, ModeResult mode) { modes[k] = std::move(mode); });
  return modes;
}

}  // namespace

Trial random_trial(std::mt19937& random, int highest_n, double highest_spin) {
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  const auto fraction = [&] { return below(1000) / 999.0; };
  const int s = -below(3);
  const int l = -s + below(5 + s);
  const int m = below(2 * l + 1) - l;
  const int n = below(highest_n + 1);
  const std::string parity = below(2) == 0 ? "polar" : "axial";
  const std::string family = s == 0 ? "scalar" : (s == -1 ? "em_" : "") + parity;
  const double spin = highest_spin * fraction();
  return {s, {l, m, n, family}, {spin}, std::pow(10.0, -4 - 8 * fraction())};
}

Trial random_sweep(std::mt19937& random, int highest_n, double highest_spin) {
  const auto fraction = [&] { return static_cast<double>(random() % 100'000) / 99'999; };
  Trial trial = random_trial(random, highest_n, highest_spin);
  trial.tolerance = std::pow(10.0, -4 - 6 * fraction());
  const double last = highest_spin * std::sqrt(std::sqrt(fraction()));
  const double first = random() % 2 == 0 ? 0 : last * fraction();
  const bool is_even = random() % 3 > 0;
  trial.spins.resize(17 + random() % 104);
  for (std::size_t k = 0; k < trial.spins.size(); ++k) {
    const double even = static_cast<double>(k) / static_cast<double>(trial.spins.size() - 1);
    trial.spins[k] = std::lerp(first, last, is_even ? even : fraction());
  }
  return trial;
}

std::vector<Judged> judge(const Trial& trial, const Trace& trace) {
  const int s = trial.spin_weight;
  const ModeLabel& label = trial.label;
  const std::vector<ModeResult> modes = solve(trial, trace);
  std::vector<Judged> rows;
  for (std::size_t k = 0; k < modes.size(); ++k) {
    // The oracle gives a double, and loses digits with each overtone.
    Judged row{trial.spins[k], modes[k], NAN, 1e-15 * std::pow(4, label.n)};
    try {
      if (row.mode.status != Status::failed) {
        row.true_error = std::abs(row.mode.omega -
                                  test::leaver_frequency(s, label.l, label.m, label.n, row.spin));
      }
    } catch (const std::runtime_error&) {
      // The mode has come too near the imaginary axis for the oracle.
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace carillon::testing
