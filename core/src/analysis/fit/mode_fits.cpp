#include "carillon/fit/mode_fits.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <stdexcept>

namespace carillon {
namespace {

/// Grid indices by the fitted parameter. A value given twice counts once, or leaving it out would
/// test nothing.
using Line = std::map<double, std::size_t>;

std::map<ParameterValues, Line> lines_along(const std::vector<ParameterValues>& grid,
                                            std::size_t parameter) {
  std::map<ParameterValues, Line> lines;
  for (std::size_t point = 0; point < grid.size(); ++point) {
    ParameterValues others = grid[point];
    others.at(parameter) = 0;
    lines[others].emplace(grid[point][parameter], point);
  }
  return lines;
}

std::optional<FitSample> sample_of(const ModeResult& row, FittedQuantity quantity, double at) {
  const bool is_shift = quantity == FittedQuantity::shift;
  if (row.status == Status::failed || (is_shift && !row.shift)) {
    return std::nullopt;
  }
  const FitSample sample = is_shift ? FitSample{at, row.shift->value, row.shift->error}
                                    : FitSample{at, row.omega, row.error};
  return std::isfinite(std::abs(sample.value) + sample.error) ? std::optional(sample)
                                                              : std::nullopt;
}

void add_to_message(ModeFit& fit, const std::string& text) {
  fit.message += (fit.message.empty() ? "" : "; ") + text;
}

void fit_line(ModeFit& fit, const Line& line, std::span<const ModeResult> rows,
              const Parameter& parameter, std::optional<int> degree) {
  std::vector<FitSample> samples;
  std::string warning;
  for (const auto& [value, point] : line) {
    if (const std::optional<FitSample> sample = sample_of(rows[point], fit.quantity, value)) {
      samples.push_back(*sample);
      if (warning.empty() && !rows[point].message.empty()) {
        warning = fmt::format("at {} = {}: {}", parameter.name, value, rows[point].message);
      }
    }
  }
  fit.points = samples.size();
  try {
    fit.curve = fit_curve(samples, parameter.range, degree);
  } catch (const std::invalid_argument& refusal) {
    add_to_message(fit, refusal.what());
  }
  if (samples.size() < line.size()) {
    add_to_message(
        fit, fmt::format("no value in {} of {} rows", line.size() - samples.size(), line.size()));
  }
  if (!warning.empty()) {
    add_to_message(fit, warning);
  }
}

}  // namespace

std::vector<ModeFit> fit_modes(const Plan& plan, std::span<const ModeResult> rows) {
  if (!plan.fit) {
    return {};
  }
  if (rows.size() != plan.modes.size() * plan.grid.size()) {
    throw std::invalid_argument("the rows are not those of the plan");
  }
  const Parameter& parameter = plan.theory->description().parameters.at(plan.fit->parameter);
  const std::map<ParameterValues, Line> lines = lines_along(plan.grid, plan.fit->parameter);
  std::vector<FittedQuantity> quantities{FittedQuantity::omega};
  if (plan.shift) {
    quantities.push_back(FittedQuantity::shift);
  }

  std::vector<ModeFit> fits;
  for (std::size_t mode = 0; mode < plan.modes.size(); ++mode) {
    const auto rows_of_mode = rows.subspan(mode * plan.grid.size(), plan.grid.size());
    for (const auto& [others, line] : lines) {
      for (const FittedQuantity quantity : quantities) {
        fits.push_back({.label = plan.modes[mode].label, .quantity = quantity, .fixed = others});
        fit_line(fits.back(), line, rows_of_mode, parameter, plan.fit->degree);
      }
    }
  }
  return fits;
}

}  // namespace carillon
