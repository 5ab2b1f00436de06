// All the modes in a rectangle of the complex plane, with no guess, and what was not covered.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "carillon/interface/cosmological_horizon.hpp"
#include "carillon/plan/naming.hpp"
#include "carillon/solve/solve.hpp"
#include "solve/admission.hpp"
#include "soundness/diagnosis.hpp"
#include "spectrum/bound_roots.hpp"
#include "spectrum/search.hpp"

namespace carillon {
namespace {

/// In units of the surface gravity: below this, rounding can hide a mode.
constexpr double deepest_reliable = 3.5;
/// Roots are ordered by their damping to this, so that families which share one keep their order.
constexpr double ordering_unit = 1e-5;
/// Two roots of one family within this many errors of each other are one.
constexpr double errors_apart = 3;
/// A smaller change of a factor's exponents with the frequency is rounding.
constexpr double constant_exponent = 1e-6;

void add_once(std::vector<std::string>& parts, std::string part) {
  if (std::ranges::count(parts, part) == 0) {
    parts.push_back(std::move(part));
  }
}

/// A wave that feels the hole's pull at infinity scatters back from there, and leaves a tail.
bool has_tail(const Search& search, int m) {
  const std::string& family = search.subjects().front().family.name;
  const AsymptoticFactors& factors = search.hole().black_hole->factors();
  const FarWave low = far_wave(factors, 0, {{0.5, 0.1}, m, family});
  const FarWave high = far_wave(factors, 0, {{0.9, 0.1}, m, family});
  return std::abs(high.rate - low.rate) > constant_exponent &&
         std::abs(high.power - low.power) > constant_exponent;
}

void name_omissions(const Search& search, const SpectrumRequest& request, SpectrumResult& result) {
  std::vector<std::string>& parts = result.left_out;
  const Complex lowest = request.lowest;
  for (const Search::Subject& subject : search.subjects()) {
    for (const double side : {-1, 1}) {
      const double margin = subject.wave ? threshold_margin * subject.wave->mass : 0;
      if (subject.wave && distance_from(request, subject.wave->threshold(side)) < margin) {
        add_once(parts, fmt::format("quasinormal modes within {:.2g} of the branch point at "
                                    "omega = {:.6g}",
                                    margin, subject.wave->threshold(side)));
      }
    }
  }
  if (distance_from(request, 0) < slowest_growth) {
    parts.push_back(
        fmt::format("modes within {:.0e} of omega = 0, which cannot be told from "
                    "static perturbations",
                    slowest_growth));
  }
  if (lowest.imag() < 0 && distance_from(request, 0) < slow_frequency) {
    parts.push_back(fmt::format("damped modes within {} of omega = 0", slow_frequency));
  }
  if (lowest.imag() < 0 && lowest.real() <= 0 && request.highest.real() >= 0 &&
      has_tail(search, request.m)) {
    parts.emplace_back("the negative imaginary axis, which is a branch cut");
  }
  if (const auto* second = search.hole().black_hole->find<CosmologicalHorizon>()) {
    const double unit = 1 / second->outer_radius();
    if (lowest.imag() < -cosmological_depth * unit &&
        distance_from(request, {0, lowest.imag()}) < unit) {
      parts.push_back(fmt::format(
          "the modes of the cosmological horizon, near the imaginary axis, below Im omega = {:.3g}",
          -cosmological_depth * unit));
    }
  }
  if (request.highest_l) {
    parts.push_back(fmt::format("modes led by a multipole above l = {}", *request.highest_l));
  }
  const double floor = -deepest_reliable * search.hole().horizon().surface_gravity;
  if (lowest.imag() < floor) {
    const std::string part =
        fmt::format("below Im omega = {:.3g}, where rounding can hide a mode", floor);
    parts.push_back("what lies " + part);
    result.message = result.message.empty() ? "the list may be short " + part : result.message;
  }
}

void add_bound_roots(SpectrumResult bound, SpectrumResult& result) {
  std::erase_if(result.roots, [&](const SpectrumRoot& root) {
    return std::ranges::any_of(bound.roots, [&](const SpectrumRoot& state) {
      return root.kind == ModeKind::bound &&
             std::abs(root.omega - state.omega) < errors_apart * (root.error + state.error);
    });
  });
  result.roots.insert(result.roots.end(), bound.roots.begin(), bound.roots.end());
  for (std::string& part : bound.left_out) {
    add_once(result.left_out, std::move(part));
  }
  result.message = result.message.empty() ? bound.message : result.message;
}

/// In a theory with several fields, is_pure_gauge cannot rule such a root out.
void doubt_gauge_roots(const Theory& theory, const Search& search, SpectrumResult& result) {
  const std::vector<Family>& families = theory.description().families;
  const auto is_too_low = [&](const SpectrumRoot& root) {
    return std::ranges::find(families, root.leading_family, &Family::name)->lowest_l >
           root.leading_l;
  };
  if (result.message.empty() && search.hole().black_hole->find<CosmologicalHorizon>() != nullptr &&
      std::ranges::any_of(result.roots, is_too_low)) {
    result.message = "a root whose leading l is below its family's lowest may be pure gauge";
  }
}

/// Equations that have no solution, or a wrong factor, would look like a rectangle with no mode.
void require_sound(const Theory& theory, const Search& search, const SpectrumRequest& request,
                   const SolverOptions& options, const std::vector<SpectrumRoot>& roots) {
  for (const Search::Subject& subject : search.subjects()) {
    const std::string& family = subject.family.name;
    const bool vouched = std::ranges::any_of(roots, [&](const SpectrumRoot& root) {
      return root.leading_family == family && root.error < trusted_error;
    });
    const ModeLabel label{0, request.m, 0, family};
    if (const std::string fault =
            vouched ? "" : fault_near(theory, label, search.hole().values, options);
        !fault.empty()) {
      throw std::domain_error(fault);
    }
  }
}

SpectrumResult search_rectangle(const Theory& theory, const SpectrumRequest& request,
                                const ParameterValues& point, const SolverOptions& options) {
  Search search(theory, request, point, options);
  require_solution(search.hole(), options.tolerance);
  SpectrumResult result{.status = Status::converged};
  if (!search.run()) {
    result.message = "the list may be short: each rise in resolution still found more modes";
    result.left_out.emplace_back("modes that only a higher resolution would show");
  }
  result.roots = search.roots();
  add_bound_roots(bound_roots(theory, request, search.subjects(), point, options), result);
  require_sound(theory, search, request, options, result.roots);
  name_omissions(search, request, result);
  doubt_gauge_roots(theory, search, result);

  // Bound states are hardly damped, and so stand in the order of their frequencies.
  std::ranges::stable_sort(result.roots, {}, [](const SpectrumRoot& root) {
    return std::tuple(-std::round(root.omega.imag() / ordering_unit), !root.unstable(),
                      root.kind == ModeKind::bound ? root.omega.real() : 0);
  });
  result.status = result.message.empty() ? Status::converged : Status::inaccurate;
  for (const SpectrumRoot& root : result.roots) {
    result.status = std::max(result.status, root.status);
  }
  return result;
}

}  // namespace

SpectrumResult find_spectrum(const Theory& theory, const SpectrumRequest& request,
                             const ParameterValues& point, const SolverOptions& options) {
  const ParameterValues whole = completed(theory.description(), point);
  return admitted_search(theory, request, whole, options, [&](const SpectrumRequest& admitted) {
    return search_rectangle(theory, admitted, whole, options);
  });
}

}  // namespace carillon
