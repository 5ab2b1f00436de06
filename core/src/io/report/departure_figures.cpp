#include "report/departure_figures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "carillon/plan/naming.hpp"
#include "report/sweep.hpp"

namespace carillon {
namespace {

constexpr double percent = 100;

/// "a = 0, b = 1": the real parameters that some row has elsewhere than its baseline.
std::string switched_off(const Plan& plan, const Baselines& baselines) {
  const std::vector<Parameter>& parameters = plan.theory->description().parameters;
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    const auto same = [k](const auto& a, const auto& b) { return a[k] == b[k]; };
    if (parameters[k].type == ParameterType::real &&
        !std::ranges::equal(plan.grid, baselines.points, same)) {
      parts.push_back(parameters[k].name + " = " + value_name(parameters[k], parameters[k].origin));
    }
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

Figures departure_figures(const Plan& plan, std::span<const ModeResult> rows,
                          const Baselines& baselines) {
  std::vector<std::optional<plot::Point>> departures(baselines.omegas.size());
  plot::Axis frequency{.label = "change of Re Mω, in %"};
  plot::Axis damping{.label = "change of Im Mω, in %"};
  for (std::size_t k = 0; k < departures.size(); ++k) {
    if (const std::optional<Complex> base = baselines.omegas[k];
        base && rows[k].status != Status::failed) {
      departures[k] = {percent * (rows[k].omega.real() / base->real() - 1),
                       percent * (rows[k].omega.imag() / base->imag() - 1)};
      const double noise = rows[k].status == Status::converged ? 2 * percent * rows[k].error : 0;
      frequency.noise = std::max(frequency.noise, noise / std::abs(base->real()));
      damping.noise = std::max(damping.noise, noise / std::abs(base->imag()));
    }
  }
  if (std::ranges::count(departures, true, &std::optional<plot::Point>::has_value) == 0) {
    return {};
  }
  std::vector<std::string> modes;
  for (const ModeRequest& mode : plan.modes) {
    modes.push_back(short_name(mode.label));
  }
  const Sweep sweep = find_sweep(plan);
  const std::string caption =
      fmt::format("Against the same mode of the hole with {}. Modes are (l, m, n).",
                  switched_off(plan, baselines));
  Figures figures;
  const auto add = [&](const char* name, const char* title, const plot::Chart& chart,
                       const std::function<plot::Point(std::size_t, plot::Point)>& place) {
    append(figures,
           sweep_figures(
               {name, title, caption, chart}, sweep, modes,
               [&](std::size_t mode, std::size_t point) -> std::optional<Sample> {
                 const std::size_t k = mode * plan.grid.size() + point;
                 if (!departures[k]) {
                   return std::nullopt;
                 }
                 return Sample{place(point, *departures[k]), rows[k].status == Status::converged};
               }));
  };
  if (!sweep.parameter) {
    add("departure", "Departure from general relativity", {frequency, damping},
        [](std::size_t /*point*/, plot::Point departure) { return departure; });
    return figures;
  }
  const std::size_t swept = *sweep.parameter;
  const plot::Axis along{.label = plan.theory->description().parameters[swept].name};
  add("departure-frequency", "Departure from general relativity: the frequency", {along, frequency},
      [&](std::size_t point, plot::Point by) {
        return plot::Point{plan.grid[point][swept], by.x};
      });
  add("departure-damping", "Departure from general relativity: the damping rate", {along, damping},
      [&](std::size_t point, plot::Point by) {
        return plot::Point{plan.grid[point][swept], by.y};
      });
  return figures;
}

}  // namespace carillon
