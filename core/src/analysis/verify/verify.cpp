#include "verify/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <new>

#include "carillon/solve/solve.hpp"
#include "continuation/mode_problem.hpp"
#include "solve/admission.hpp"
#include "solve/mode_setting.hpp"

namespace carillon {
namespace {

/// The share of a row's error that each of Newton's stop and the background may take in the check.
constexpr double share_of_error = 0.01;

/// Another scaling of the rows, or another sequence of resolutions, changes a residual or an error
/// by a small factor. Equations that have lost their common solution change them by many orders.
constexpr double largest_growth = 30;

/// The sine of the angle by which an eigenfunction may turn is this many times the error of omega,
/// since it converges more slowly, and never less than what loosely held gauge parts allow.
constexpr double turn_per_error = 1e3;
constexpr double least_turn = 1e-4;

/// Release 1 extrapolated its shifts, and some lie just outside their errors. One holds within so
/// many errors, if that still meets its tolerance.
constexpr double shift_margin = 2;

Standing broken(std::string reason) { return {Standing::Kind::broken, std::move(reason)}; }

bool holds(const Standing& standing) { return standing.kind == Standing::Kind::holds; }

Standing failed_now(const std::string& reason) {
  if (is_for_memory(reason)) {
    throw std::bad_alloc();
  }
  return broken("it now fails: " + reason);
}

struct Estimate {
  Complex value;
  double error = 0;
};

/// A result is computed again with the run's own tolerance, which nearly always settles it. If it
/// seems off, the new value may be the worse of the two, so a second look aims at the stored error.
enum class Look { first, second };

Standing with_second_look(const std::function<Standing(Look)>& examine) {
  const Standing first = examine(Look::first);
  return first.kind == Standing::Kind::broken ? examine(Look::second) : first;
}

double tolerance_for(Look look, double tolerance, double stored_error) {
  return look == Look::second && stored_error > 0 ? std::min(tolerance, stored_error) : tolerance;
}

/// Two honest values of one quantity differ by less than the larger error, since each error has a
/// margin. Their sum would let an edit of twice the error pass, and a poor new value any edit.
Standing compare(Look look, std::string_view name, Estimate stored, Estimate present,
                 double tolerance) {
  const double change = std::abs(present.value - stored.value);
  if (!(change <= std::max(stored.error, look == Look::second ? present.error : 0))) {
    return broken(
        fmt::format("{} moves by {:.1e}, and its error is {:.1e}", name, change, stored.error));
  }
  if (!(present.error <= largest_growth * std::max(stored.error, tolerance))) {
    return broken(fmt::format("the error of {} grows from {:.1e} to {:.1e}", name, stored.error,
                              present.error));
  }
  return {};
}

/// Newton's method from the stored solution, at its resolution and on its contour. Unset if omega
/// or the residual is off, for that need not be the theory's doing: a hole that is solved for is
/// cut off elsewhere than the row's was, which matters near the end of a branch.
std::optional<Standing> verify_on(const Hole& hole, const ModeSetting& setting,
                                  const ModeResult& stored) {
  if (stored.solves.empty() || stored.solves.back().residuals.empty()) {
    return std::nullopt;
  }
  const ModeProblem& problem = setting.problem;
  const SolveRecord& record = stored.solves.back();
  const ContourSeries fields = as_series(stored.expansion);
  const NewtonResult now = problem.solve(hole, record.resolution, setting.contour,
                                         {stored.omega, fields}, share_of_error * stored.error);
  const double change = std::abs(now.omega - stored.omega);
  if (!(now.sensitivity > 0) || !std::isfinite(change)) {
    return broken("the equations no longer take its eigenfunction");
  }
  // The system is overdetermined, so its least-squares omega can stay where no solution is left.
  const double residual = std::max(record.residuals.back(), stored.error / now.sensitivity);
  if (change > stored.error || !(now.residual <= largest_growth * residual)) {
    return std::nullopt;
  }
  // The stored coefficients would be of other fields than the new rows' are.
  const double turn = problem.misalignment(fields, as_series(as_expansion(now.expansion)));
  if (!(turn <= std::max(least_turn, turn_per_error * std::max(stored.error, hole.truncation)))) {
    return broken(fmt::format("omega stays, but the eigenfunction changes by {:.1e}", turn));
  }
  return Standing();
}

/// Unset if only a new solve can tell.
std::optional<Standing> verify_in_place(const Theory& theory, const ModeProblem& problem,
                                        const ParameterValues& point, const ModeResult& stored) {
  if (problem.label.kind == ModeKind::bound) {
    return std::nullopt;
  }
  try {
    const ModeSetting setting(theory, problem.label, point, problem.options, stored);
    return verify_on(setting.hole(theory, point, share_of_error * stored.error), setting, stored);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (...) {
    // If the cause lies in the theory, that solve meets it too, and names it.
    return std::nullopt;
  }
}

Standing compare_roots(Look look, const std::vector<SpectrumRoot>& stored,
                       std::vector<SpectrumRoot> present, double tolerance) {
  const auto named = [](Complex omega) {
    return fmt::format("{:.6f}{:+.6f}i", omega.real(), omega.imag());
  };
  Standing standing;
  for (const SpectrumRoot& root : stored) {
    const auto is_near = [&](const SpectrumRoot& other) {
      return holds(
          compare(look, "omega", {root.omega, root.error}, {other.omega, other.error}, tolerance));
    };
    // Two families may share a frequency.
    auto match = std::ranges::find_if(present, [&](const SpectrumRoot& other) {
      return is_near(other) && other.leading_family == root.leading_family &&
             other.leading_l == root.leading_l;
    });
    if (match == present.end()) {
      match = std::ranges::find_if(present, is_near);
      standing = {Standing::Kind::incomplete,
                  fmt::format("the root {} has another leading family or l", named(root.omega))};
    }
    if (match == present.end()) {
      return broken(fmt::format("the root {} is no longer found within its error of {:.1e}",
                                named(root.omega), root.error));
    }
    present.erase(match);
  }
  if (!present.empty()) {
    return {Standing::Kind::incomplete, "there is a new root at " + named(present.front().omega)};
  }
  return standing;
}

Standing compare_holes(Look look, const std::vector<std::string>& names,
                       const BackgroundResult& stored, const BackgroundResult& present,
                       double tolerance) {
  if (present.quantities.size() != stored.quantities.size()) {
    return broken(fmt::format("it has {} quantities, and the theory now gives {}",
                              stored.quantities.size(), present.quantities.size()));
  }
  for (std::size_t k = 0; k < present.quantities.size(); ++k) {
    Standing standing = compare(look, k < names.size() ? names[k] : "a quantity",
                                {stored.quantities[k], stored.error},
                                {present.quantities[k], present.error}, tolerance);
    if (!holds(standing)) {
      return standing;
    }
  }
  // A hole in closed form keeps its quantities when the equations that it should solve change.
  if (present.residual > largest_growth * std::max(stored.residual, tolerance)) {
    return broken(fmt::format("the residual of the equations grows from {:.1e} to {:.1e}",
                              stored.residual, present.residual));
  }
  return {};
}

}  // namespace

Standing verify_mode(const Theory& theory, const ModeLabel& label, const ParameterValues& point,
                     const SolverOptions& options, const std::optional<ShiftRequest>& shift,
                     const ModeResult& stored) {
  // Its nodes are stored too. If they hold within their errors, so does it within its own.
  if (stored.interpolated) {
    return {};
  }
  const std::optional<Standing> in_place = verify_in_place(theory, {label, options}, point, stored);
  if (in_place && !holds(*in_place)) {
    return *in_place;
  }
  const auto omega_anew = [&](Look look) {
    SolverOptions aim = options;
    aim.tolerance = tolerance_for(look, options.tolerance, stored.error);
    const ModeResult now = solve_mode(theory, {label}, point, aim);
    return now.status == Status::failed ? failed_now(now.message)
                                        : compare(look, "omega", {stored.omega, stored.error},
                                                  {now.omega, now.error}, options.tolerance);
  };
  Standing standing = in_place ? *in_place : with_second_look(omega_anew);
  if (!holds(standing) || !shift || !stored.shift) {
    return standing;
  }
  // At the origin of the shifted parameter, an edit of its terms changes nothing but the shift.
  return with_second_look([&, request = *shift, known = *stored.shift](Look look) {
    const ShiftRequest aim{request.parameter, tolerance_for(look, request.tolerance, known.error)};
    const ModeResult now = solve_mode(theory, {label}, point, options, aim);
    const double allowed =
        std::max(known.error, std::min(shift_margin * known.error, request.tolerance));
    return !now.shift ? failed_now(now.message)
                      : compare(look, "the shift", {known.value, allowed},
                                {now.shift->value, now.shift->error}, request.tolerance);
  });
}

Standing verify_spectrum(const Theory& theory, const SpectrumRequest& request,
                         const ParameterValues& point, const SolverOptions& options,
                         const SpectrumResult& stored) {
  return with_second_look([&](Look look) {
    SolverOptions aim = options;
    for (const SpectrumRoot& root : stored.roots) {
      aim.tolerance = tolerance_for(look, aim.tolerance, root.error);
    }
    const SpectrumResult now = find_spectrum(theory, request, point, aim);
    return now.status == Status::failed
               ? failed_now(now.message)
               : compare_roots(look, stored.roots, now.roots, options.tolerance);
  });
}

Standing verify_background(const Theory& theory, const ParameterValues& point,
                           const SolverOptions& options, const BackgroundResult& stored) {
  return with_second_look([&](Look look) {
    SolverOptions aim = options;
    aim.tolerance = tolerance_for(look, options.tolerance, stored.error);
    BackgroundResult now;
    solve_backgrounds(
        theory, {{0}, {point}}, aim,
        [&](std::size_t /*index*/, BackgroundResult found) { now = std::move(found); });
    return now.status == Status::failed ? failed_now(now.message)
                                        : compare_holes(look, theory.description().quantities,
                                                        stored, now, options.tolerance);
  });
}

}  // namespace carillon
