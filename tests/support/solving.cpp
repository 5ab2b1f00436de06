#include "support/solving.hpp"

#include <algorithm>
#include <stdexcept>

#include "carillon/plugin/loader.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"

namespace carillon::testing {
namespace {

const Theory& theory_named(const std::string& name) {
  static std::map<std::string, LoadedPlugin> loaded;
  if (!loaded.contains(name) && name.ends_with(".toml")) {
    loaded[name] = load_plugin((source_tree() / "examples/theories" / name).string());
  } else if (!loaded.contains(name)) {
    const bool stock = exists(plugin_path(name));
    loaded[name] = load_plugin((stock ? plugin_path(name) : test_plugin_path(name)).string());
  }
  return *loaded[name].theory;
}

std::size_t parameter_named(const Theory& theory, const std::string& name) {
  const std::vector<Parameter>& parameters = theory.description().parameters;
  return std::ranges::find(parameters, name, &Parameter::name) - parameters.begin();
}

}  // namespace

Setup::Setup(const std::string& plugin, const Settings& settings) : theory(&theory_named(plugin)) {
  for (const Parameter& parameter : theory->description().parameters) {
    point.push_back(parameter.default_value);
  }
  for (const auto& [name, value] : settings) {
    point.at(parameter_named(*theory, name)) = value;
  }
}

std::vector<ModeResult> Setup::sweep(const ModeRequest& mode, const std::vector<double>& spins,
                                     const SolverOptions& options) const {
  Track track;
  for (const double spin : spins) {
    track.indices.push_back(track.points.size());
    track.points.push_back(point);
    track.points.back().front() = spin;
  }
  std::vector<ModeResult> results(spins.size());
  solve_track(*theory, mode, track, options, {},
              [&](std::size_t k, ModeResult result) { results[k] = std::move(result); });
  return results;
}

ModeResult Setup::mode(const ModeLabel& label, double tolerance) const {
  return solve_mode(*theory, {label}, point, {.tolerance = tolerance});
}

Shift Setup::shift(const ModeLabel& label, const std::string& parameter, double tolerance) const {
  const ModeResult result =
      solve_mode(*theory, {label}, point, {.tolerance = 1e-6},
                 ShiftRequest{parameter_named(*theory, parameter), tolerance});
  CHECK_MESSAGE(result.status == Status::converged, result.message);
  return result.shift.value();
}

BackgroundResult Setup::background(double tolerance) const {
  BackgroundResult result;
  solve_backgrounds(
      *theory, {{0}, {point}}, {.tolerance = tolerance},
      [&](std::size_t /*index*/, BackgroundResult found) { result = std::move(found); });
  return result;
}

double Setup::quantity(const BackgroundResult& result, const std::string& name) const {
  const std::vector<std::string>& names = theory->description().quantities;
  return result.quantities.at(std::ranges::find(names, name) - names.begin());
}

void check_honest(const ModeResult& result, Complex truth) {
  check_figure(result, truth, result.error);
}

void check_figure(const ModeResult& result, Complex figure, double tolerance) {
  CHECK_MESSAGE(result.status == Status::converged, result.message);
  CHECK(result.omega == near(figure, tolerance));
}

void check_against_leaver(const Setup& setup, int s, const ModeLabel& label,
                          const std::vector<double>& spins, double tolerance) {
  const std::vector<ModeResult> results = setup.sweep({label}, spins, {.tolerance = tolerance});
  for (std::size_t k = 0; k < spins.size(); ++k) {
    INFO(label.family, " (", label.l, ", ", label.m, ", ", label.n, ") at spin ", spins[k]);
    CHECK(results[k].error <= tolerance);
    check_honest(results[k], test::leaver_frequency(s, label.l, label.m, label.n, spins[k]));
  }
}

}  // namespace carillon::testing
