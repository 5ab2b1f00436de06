#include "continuation/shift.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "continuation/error_model.hpp"
#include "continuation/refinement.hpp"
#include "continuation/shift_limit.hpp"

namespace carillon {
namespace {

/// The first zeta: large against rounding in omega, and small against the radius of convergence.
constexpr double first_zeta = 1.6e-5;
/// Where rounding is this share of the tolerance, a zeta so many times larger is tried as well.
constexpr double rounding_share = 0.1;
constexpr double widening = 6;
/// The offsets of an extrapolation. More of them make up for the larger zeta.
constexpr int narrow_points = 3;
constexpr int wide_points = 5;
/// At a high power p that zeta would be a large offset, so this caps it.
constexpr double largest_offset = 0.03;
/// There are seven solves or more at the last resolution.
constexpr int most_unknowns = 3500;

/// In units of the tolerance: that of omega itself, and a change between resolutions that will do.
constexpr double centre_share = 0.1;
constexpr double settled_share = 1.0 / 3;
/// What each resolution adds, and how much better its holes are, unless they are near rounding.
constexpr Resolution raise{3, 2};
constexpr double hole_gain = 10;
constexpr double hole_near_rounding = 1e-9;

/// Each omega is settled as far as this. Times the sensitivity, it is also their rounding.
constexpr double precision = 1e-13;
/// A hole that is solved for has this much rounding in it, which differs at each offset.
constexpr double hole_rounding = 1e-12;
/// The margins of the error.
constexpr double changes_in_error = 2;
constexpr double noises_in_error = 3;

/// Coarser resolutions than this asks for can agree by chance.
constexpr double loosest_tolerance = 1e-3;

/// The mode at small offsets of the parameter, at one resolution.
class Neighbourhood {
 public:
  /// `model` lets the parameter vary, and `near` is a hole of it to start the others from.
  Neighbourhood(const ModeProblem& problem, const ModeState& centre, const Hole& near,
                std::size_t parameter, Resolution resolution, double background_accuracy)
      : problem_(&problem),
        parameter_(parameter),
        accuracy_(background_accuracy),
        near_(sharpened(near, background_accuracy)),
        hole_(neighbouring_hole(near_, near.model, centre.hole.values, background_accuracy)),
        system_(problem.system(near_, resolution, centre.solution.expansion.contour,
                               centre.solution.omega)),
        centre_(solve_on(hole_, centre.solution)) {}

  /// omega(origin + offset) - omega(origin).
  Complex change(double offset) {
    ParameterValues values = hole_.values;
    values[parameter_] += offset;
    const NewtonResult solution = solve_on(
        values == near_.values ? near_ : neighbouring_hole(near_, near_.model, values, accuracy_),
        centre_);
    noise_ = std::max(noise_, solution.unrest + centre_.unrest);
    return solution.omega - centre_.omega;
  }

  [[nodiscard]] const NewtonResult& centre() const { return centre_; }
  [[nodiscard]] const Hole& near() const { return near_; }
  /// The uncertainty of a change, from rounding.
  [[nodiscard]] double noise() const {
    const double of_hole = near_.truncation > 0 ? hole_rounding : 0;
    return noise_ + (precision + of_hole) * centre_.sensitivity + rounding_error(centre_);
  }

 private:
  // The rows are scaled as on the near hole. At the centre they would miss the coupling's terms,
  // which can dwarf the others at the horizon.
  [[nodiscard]] NewtonResult solve_on(const Hole& hole, const Eigenpair& start) const {
    ModeSystem system =
        problem_->system(hole, system_.resolution(), system_.contour(), start.omega);
    system.share_scales(system_);
    NewtonResult solution = solve_by_newton(
        system, start, {problem_->options.linear_solver, precision, label_radius(hole_)});
    trace(hole, "shift", solution, solution.converged ? "kept" : "given up: no root");
    if (!solution.converged) {
      throw std::runtime_error(
          "the mode does not converge at a small value of the shifted parameter");
    }
    return solution;
  }

  const ModeProblem* problem_;
  std::size_t parameter_;
  double accuracy_;
  Hole near_;
  Hole hole_;
  ModeSystem system_;
  NewtonResult centre_;
  double noise_ = 0;
};

double zeta_at(const Parameter& parameter, double offset) {
  return std::abs(std::pow(offset, parameter.leading_power));
}

double offset_for(const Parameter& parameter, double zeta) {
  const double h = std::min(largest_offset, std::pow(zeta, 1.0 / parameter.leading_power));
  return parameter.range.contains(parameter.origin + wide_points * h) ? h : -h;
}

/// `first` is the change at h, which is known already.
Shift limit_at_zero(Neighbourhood& around, const Parameter& parameter, double h, Complex first,
                    int points) {
  const auto at_multiples = [&](double step, Complex at_step) {
    std::vector<Complex> found{at_step};
    for (int k = 2; k <= points; ++k) {
      found.push_back(around.change(k * step));
    }
    return found;
  };
  Changes changes{.h = h,
                  .power = parameter.leading_power,
                  .two_sided = parameter.range.contains(parameter.origin - points * h) &&
                               parameter.range.contains(parameter.origin + points * h),
                  .forward = at_multiples(h, first)};
  changes.noise = around.noise();
  if (changes.two_sided) {
    if (const Complex back = around.change(-h); breaks_parity(changes, back)) {
      changes.backward = at_multiples(-h, back);
    }
  }
  if (has_lower_power(changes)) {
    throw std::runtime_error(fmt::format(
        "this mode moves with a lower power of {} than {}, so it has no shift at that order",
        parameter.name, parameter.leading_power));
  }
  Shift shift = limit_of(changes);
  shift.error += noises_in_error * around.noise() / zeta_at(parameter, h);
  return shift;
}

/// Rounding falls as 1 / zeta, and the error of the extrapolation grows. The better one is kept.
Shift widened(Neighbourhood& around, const Parameter& parameter, double zeta, const Shift& narrow) {
  const double h = offset_for(parameter, widening * zeta);
  try {
    const Shift wide = limit_at_zero(around, parameter, h, around.change(h), wide_points);
    return wide.error < narrow.error ? wide : narrow;
  } catch (const std::runtime_error&) {
    return narrow;  // The hole or the mode does not reach so far.
  }
}

}  // namespace

Shift leading_shift(const Theory& theory, const ModeProblem& problem, const ModeState& unshifted,
                    const ShiftRequest& request) {
  const Parameter& parameter = theory.description().parameters.at(request.parameter);
  if (parameter.leading_power < 1) {
    throw std::invalid_argument(fmt::format("{} declares no leading power", parameter.name));
  }
  const double h = offset_for(parameter, first_zeta);
  const double zeta = zeta_at(parameter, h);

  const double tolerance = std::min(request.tolerance, loosest_tolerance);
  ModeState centre = refine(problem, unshifted, centre_share * tolerance).state;
  ParameterValues values = centre.hole.values;
  values[request.parameter] += h;
  double accuracy = tolerance * zeta;
  Hole near = neighbouring_hole(centre.hole, theory.model(values), values, accuracy);

  Resolution resolution = centre.solution.record.resolution;
  std::optional<Complex> previous;
  double previous_change = std::numeric_limits<double>::infinity();
  while (true) {
    Neighbourhood around(problem, centre, near, request.parameter, resolution, accuracy);
    const Complex first = around.change(h);
    const double change =
        previous ? std::abs(first - *previous) / zeta : std::numeric_limits<double>::infinity();
    const bool stalled = change > previous_change / 2;
    if (previous && (change < settled_share * tolerance || stalled ||
                     around.centre().record.unknowns > most_unknowns)) {
      Shift shift = limit_at_zero(around, parameter, h, first, narrow_points);
      if (noises_in_error * around.noise() / zeta > rounding_share * tolerance) {
        shift = widened(around, parameter, zeta, shift);
      }
      // Where the changes have stopped falling, either may be the small one by chance.
      shift.error += changes_in_error * (stalled ? std::max(change, previous_change) : change);
      return shift;
    }
    previous = first;
    previous_change = change;
    centre.solution = around.centre();
    near = around.near();
    // A background that stayed as it is would hide its error from the change.
    accuracy = std::min(accuracy, std::max(near.truncation, hole_near_rounding)) / hole_gain;
    resolution =
        resolution + (resolution.angular_width > 0 ? raise : Resolution{raise.radial_degree, 0});
  }
}

}  // namespace carillon
