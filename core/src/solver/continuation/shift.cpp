#include "continuation/shift.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "continuation/error_model.hpp"
#include "continuation/refinement.hpp"

namespace carillon {
namespace {

/// The first zeta: large against rounding in omega, and small against the radius of convergence.
constexpr double first_zeta = 1.6e-5;
constexpr int most_unknowns = 3500;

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
        system_(problem.system(near_, resolution, centre.solution.expansion.scale,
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
  [[nodiscard]] double noise() const { return noise_ + 1e-13 * centre_.sensitivity; }

 private:
  // The rows are scaled as on the near hole. At the centre they would miss the coupling's terms,
  // which can dwarf the others at the horizon.
  [[nodiscard]] NewtonResult solve_on(const Hole& hole, const Eigenpair& start) const {
    ModeSystem system = problem_->system(hole, system_.resolution(), system_.scale(), start.omega);
    system.share_scales(system_);
    constexpr double precision = 1e-13;
    NewtonResult solution = solve_by_newton(
        system, start, {problem_->options.linear_solver, precision, label_radius(hole_)});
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

/// The value at x = 0 of the parabola through three points, and how far that is from the line
/// through the first two.
Shift extrapolate(const std::array<double, 3>& x, const std::array<Complex, 3>& y) {
  const auto line = [&](std::size_t a, std::size_t b) {
    return (x[b] * y[a] - x[a] * y[b]) / (x[b] - x[a]);
  };
  const Complex parabola = (x[2] * line(0, 1) - x[0] * line(1, 2)) / (x[2] - x[0]);
  return {parabola, std::abs(parabola - line(0, 1))};
}

// Where the parameter may take either sign, the part of omega with the parity of p is a series in
// the offset squared. Otherwise omega is taken to be a series in zeta.
Shift limit_at_zero(Neighbourhood& around, const Parameter& parameter, double h, Complex first) {
  const int p = parameter.leading_power;
  const double sign = p % 2 == 0 ? 1 : -1;
  const bool two_sided = parameter.range.contains(parameter.origin - 3 * h) &&
                         parameter.range.contains(parameter.origin + 3 * h);
  std::array<double, 3> x{};
  std::array<Complex, 3> quotient{};
  std::array<Complex, 3> other_parity{};
  for (std::size_t k = 0; k < 3; ++k) {
    const double offset = h * static_cast<double>(k + 1);
    const Complex forward = k == 0 ? first : around.change(offset);
    if (two_sided && (k == 0 || std::abs(other_parity[0]) > 3 * around.noise())) {
      other_parity[k] = (forward - sign * around.change(-offset)) / 2.0;
    }
    x[k] = std::pow(offset, two_sided ? 2 : p);
    quotient[k] = (forward - other_parity[k]) / std::pow(offset, p);
  }
  if (std::abs(other_parity[0]) > 1000 * around.noise() &&
      std::abs(other_parity[1]) < std::pow(2, p) * std::abs(other_parity[0])) {
    throw std::runtime_error(fmt::format(
        "this mode moves with a lower power of {} than {}, so it has no shift at that order",
        parameter.name, p));
  }
  return extrapolate(x, quotient);
}

}  // namespace

Shift leading_shift(const Theory& theory, const ModeProblem& problem, const ModeState& unshifted,
                    const ShiftRequest& request) {
  const Parameter& parameter = theory.description().parameters.at(request.parameter);
  if (parameter.leading_power < 1) {
    throw std::invalid_argument(fmt::format("{} declares no leading power", parameter.name));
  }
  double h = std::min(0.03, std::pow(first_zeta, 1.0 / parameter.leading_power));
  h = parameter.range.contains(parameter.origin + 3 * h) ? h : -h;
  const double zeta = std::abs(std::pow(h, parameter.leading_power));

  const double tolerance = std::min(request.tolerance, loosest_tolerance);
  ModeState centre = refine(problem, unshifted, tolerance / 10).state;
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
    if (previous && (change < tolerance / 3 || change > previous_change / 2 ||
                     around.centre().record.unknowns > most_unknowns)) {
      Shift shift = limit_at_zero(around, parameter, h, first);
      // Where the changes have stopped falling, either may be the small one by chance.
      shift.error +=
          2 * (change > previous_change / 2 ? std::max(change, previous_change) : change) +
          3 * around.noise() / zeta;
      return shift;
    }
    previous = first;
    previous_change = change;
    centre.solution = around.centre();
    near = around.near();
    // A background that stayed as it is would hide its error from the change.
    constexpr double near_rounding = 1e-9;
    accuracy = std::min(accuracy, std::max(near.truncation, near_rounding)) / 10;
    resolution.radial_degree += 3;
    resolution.angular_width += resolution.angular_width > 0 ? 2 : 0;
  }
}

}  // namespace carillon
