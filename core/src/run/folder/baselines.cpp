#include "folder/baselines.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <map>

#include "carillon/solve/solve.hpp"
#include "continuation/path.hpp"
#include "solve/side_branch.hpp"

namespace carillon {
namespace {

/// The figures have room for no more curves.
constexpr std::size_t most_modes = 48;
/// Far finer than a figure can show.
constexpr double finest_tolerance = 1e-8;

/// In a theory of static holes the first parameter is a coupling like any other.
bool first_parameter_rotates(const Theory& theory, const ParameterValues& point) {
  try {
    return theory.model(point)
               ->black_hole(point, nullptr)
               ->background()
               .horizon()
               .angular_velocity != 0;
  } catch (const std::exception&) {
    return true;  // It is solved for, which only a rotating hole is with every other coupling off.
  }
}

std::vector<ParameterValues> uncoupled(const Theory& theory, std::vector<ParameterValues> grid) {
  const Description& description = theory.description();
  const std::optional<std::size_t> first = rotation_parameter(description);
  std::optional<bool> rotates;
  for (ParameterValues& point : grid) {
    if (std::optional<SideBranch> branch = side_branch_of(theory, point)) {
      point = std::move(branch->trunk);
    }
    const ParameterValues origin = origin_of(description, point);
    ParameterValues turning = origin;
    if (first) {
      turning[*first] = point[*first];
    }
    if (!rotates && turning != origin) {
      rotates = first_parameter_rotates(theory, turning);
    }
    point = rotates.value_or(true) ? turning : origin;
  }
  return grid;
}

}  // namespace

Baselines find_baselines(const Plan& plan, std::span<const ModeResult> rows,
                         const std::stop_token& stop) {
  const std::size_t size = plan.grid.size();
  Baselines baselines{uncoupled(*plan.theory, plan.grid), {}};
  if (baselines.points == plan.grid) {
    return {};
  }
  baselines.omegas.resize(rows.size());
  std::map<ParameterValues, std::size_t> in_run;
  for (std::size_t k = 0; k < size; ++k) {
    in_run.emplace(plan.grid[k], k);
  }
  tbb::parallel_for(std::size_t{0}, std::min(plan.modes.size(), most_modes), [&](std::size_t mode) {
    std::map<ParameterValues, std::optional<Complex>> known;
    const auto keep = [&](const ParameterValues& point, const ModeResult& row) {
      known[point] = row.status == Status::failed ? std::nullopt : std::optional(row.omega);
    };
    std::vector<ParameterValues> missing;
    for (std::size_t k = 0; k < size; ++k) {
      const ParameterValues& point = baselines.points[k];
      if (const auto found = in_run.find(point); found != in_run.end()) {
        keep(point, rows[mode * size + found->second]);
      } else if (rows[mode * size + k].status != Status::failed &&
                 known.try_emplace(point).second) {
        missing.push_back(point);
      }
    }
    for (const Track& track : split_into_tracks(plan.theory->description(), missing)) {
      solve_track(
          *plan.theory, {plan.modes[mode].label}, track,
          {.tolerance = std::max(plan.solver.tolerance, finest_tolerance)}, {},
          [&](std::size_t k, const ModeResult& row) { keep(missing[k], row); }, stop);
    }
    for (std::size_t k = 0; k < size; ++k) {
      baselines.omegas[mode * size + k] = known[baselines.points[k]];
    }
  });
  return baselines;
}

}  // namespace carillon
