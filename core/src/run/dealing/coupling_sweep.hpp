// Interpolation across a coupling. Tracks that differ in that coupling alone form a bundle, and the
// rows of a bundle that share a spin form a Line. Whole tracks are solved as its nodes, as jobs
// that any thread or process may take. The leader fills in the rest.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "carillon/plan/plan.hpp"
#include "dealing/workload.hpp"

namespace carillon {

/// The real parameter, other than the first, with the most values. Empty if too few to interpolate.
[[nodiscard]] std::optional<std::size_t> swept_coupling(const Plan& plan);

/// The points of each bundle.
[[nodiscard]] std::vector<std::vector<std::size_t>> bundles_of(const Plan& plan,
                                                               std::size_t coupling);

/// For the unfinished points of one bundle. With `details`, filled rows get their eigenfunctions.
[[nodiscard]] std::unique_ptr<Planner> plan_bundle(const Plan& plan, std::size_t coupling,
                                                   const Job& bundle, bool details);

}  // namespace carillon
