#include "soundness/diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>

#include "continuation/path.hpp"
#include "shift/effective.hpp"
#include "solve/admission.hpp"
#include "soundness/factor_faults.hpp"

namespace carillon {
namespace {

/// How far from its origin a parameter stays.
constexpr double gentle_step = 0.1;
/// A patch whose misfit falls by less than this with the resolution, while it is above this, has no
/// smooth solution. One that only converges slowly is given the benefit of the doubt.
constexpr double certain_stall = 4;
constexpr double least_misfit = 1e-9;
/// A row's residual has stalled if it keeps this share, and is above rounding.
constexpr double stalled_share = 0.3;
constexpr double rounding_residual = 1e-11;

ParameterValues gentle_point(const Theory& theory, const ParameterValues& point) {
  const ParameterValues origin = origin_of(theory.description(), point);
  ParameterValues gentle = point;
  for (std::size_t k = 0; k < point.size(); ++k) {
    gentle[k] = std::clamp(point[k], origin[k] - gentle_step, origin[k] + gentle_step);
  }
  return theory.objection(gentle).empty() ? gentle : point;
}

std::string fault_of(const check::Specimen& specimen, const Family& family,
                     const SolverOptions& options) {
  require_solution(specimen.whole(), options.tolerance);
  // Equations of higher order have further solutions, which spoil a patch.
  if (radial_order(specimen.hole().equations().terms()) > check::highest_plain_order) {
    return {};
  }
  for (const check::End end : {check::End::horizon, check::End::infinity}) {
    if (!check::is_within_reach(specimen, end)) {
      continue;
    }
    const auto [fault, fit] = check::examine_factors(specimen, end, family, options);
    if (fault.empty() || fit.gain > certain_stall || fit.misfit < least_misfit) {
      continue;
    }
    const int l = std::max(2, family.lowest_l);
    if (check::fit_patch(specimen,
                         {check::interior, check::sector_of(specimen, {l, l, 0, family.name})})
            .holds) {
      return "an asymptotic factor is wrong: " + fault;
    }
    return "the linearised equations contradict each other; run `carillon check` on the theory";
  }
  return {};
}

bool is_doubtful(const ModeResult& result) {
  if (result.status != Status::converged) {
    return !is_for_memory(result.message);
  }
  if (result.error < trusted_error || result.solves.empty()) {
    return false;
  }
  const double last = result.solves.back().residuals.back();
  return last > rounding_residual && last > stalled_share * result.solves.front().residuals.back();
}

}  // namespace

std::string fault_near(const Theory& theory, const ModeLabel& label, const ParameterValues& point,
                       const SolverOptions& options) {
  try {
    const std::optional<EffectiveStep> step = effective_step(theory, point);
    const check::Specimen specimen(theory, gentle_point(theory, step ? step->base : point));
    return fault_of(specimen,
                    *std::ranges::find(theory.description().families, label.family, &Family::name),
                    options);
  } catch (const NoSolution& violation) {
    return violation.what();
  } catch (const std::exception&) {
    // The row has met the same trouble, and has named it.
    return {};
  }
}

ModeSink with_diagnoses(const Theory& theory, const ModeLabel& label, const Track& track,
                        const SolverOptions& options, const ModeSink& sink) {
  auto known = std::make_shared<std::map<ParameterValues, std::string>>();
  return [&, known](std::size_t index, ModeResult result) {
    if (is_doubtful(result) && !result.message.starts_with(Violation::opening)) {
      const auto position = std::ranges::find(track.indices, index) - track.indices.begin();
      ParameterValues point = track.points.at(position);
      // One look serves every point of a track that rotates.
      if (const auto rotation = rotation_parameter(theory.description())) {
        const Parameter& parameter = theory.description().parameters[*rotation];
        const double turn = rotation_of(theory.description(), point);
        const double gentle = parameter.origin + std::copysign(gentle_step, turn);
        point[*rotation] =
            turn != 0 && parameter.range.contains(gentle) ? gentle : point[*rotation];
      }
      if (!known->contains(point)) {
        known->emplace(point, fault_near(theory, label, point, options));
      }
      if (const std::string& fault = known->at(point); !fault.empty()) {
        result = {.message = fault};
      }
    }
    sink(index, std::move(result));
  };
}

}  // namespace carillon
