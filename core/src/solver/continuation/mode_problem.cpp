#include "continuation/mode_problem.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "discrete/tails.hpp"

namespace carillon {
namespace {

constexpr double degree = std::numbers::pi / 180;

/// arg L is this, plus this share of the angle by which omega lies below the real axis.
constexpr double angle_for_undamped = 15 * degree;
constexpr double share_of_damping = 0.25;

/// |L| is this multiple of this power of the clearance: a fit to where the series fall fastest,
/// between the singularity behind the horizon and the one at infinity.
constexpr double length_at_unit_clearance = 1.55;
constexpr double length_power = 0.65;

/// Newton's method gives up this many label radii from its start, or after this many steps.
constexpr double reach_in_radii = 2;
constexpr int most_steps = 10;

/// For each multipole away from l, when eigenfunctions are compared and when |L| is judged.
constexpr double damping_for_comparison = 0.3;
constexpr double damping_for_length = 0.1;

}  // namespace

// Turning the contour makes the outgoing wave decay, but brings it nearer to the singularities
// inside the horizon. A growing mode decays on the real axis already.
double contour_angle(const SolverOptions& options, Complex omega) {
  const double damping = -std::arg(Complex(std::abs(omega.real()), omega.imag()));
  const double angle = options.contour_angle
                           ? *options.contour_angle * degree
                           : std::max(0.0, angle_for_undamped + share_of_damping * damping);
  return omega.real() < 0 ? -angle : angle;
}

Contour ModeProblem::contour(const Hole& hole) const {
  const double length = length_at_unit_clearance * std::pow(hole.horizon().clearance, length_power);
  return {std::polar(options.radial_scale.value_or(length), hole.angle)};
}

ModeSystem ModeProblem::system(const Hole& hole, Resolution resolution, const Contour& contour,
                               Complex omega) const {
  const FieldSet& fields = hole.model->field_set();
  return {fields,
          *hole.black_hole,
          coupled_sector(fields, hole.black_hole->equations(), label, options),
          resolution,
          contour,
          omega};
}

NewtonResult ModeProblem::solve(const Hole& hole, Resolution resolution, const Contour& contour,
                                const Eigenpair& start, double precision) const {
  return solve_by_newton(system(hole, resolution, contour, start.omega), start,
                         {.method = options.linear_solver,
                          .precision = precision,
                          .reach = reach_in_radii * label_radius(hole),
                          .most_steps = most_steps});
}

ContourSeries ModeProblem::core_of(const ContourSeries& fields) const {
  return near_zone(centred_on(fields, label.l, damping_for_comparison));
}

double ModeProblem::better_length(const ContourSeries& fields) const {
  return carillon::better_length(centred_on(fields, label.l, damping_for_length));
}

double ModeProblem::misalignment(const ContourSeries& a, const ContourSeries& b) const {
  return carillon::misalignment(core_of(a), core_of(moved_to(b, a.contour)));
}

void trace(const Hole& hole, std::string stage, const NewtonResult& solution,
           std::string decision) {
  hole.tracer({.stage = std::move(stage),
               .point = hole.values,
               .resolution = solution.record.resolution,
               .contour = solution.expansion.contour,
               .omega = solution.omega,
               .sensitivity = solution.sensitivity,
               .residual = solution.residual,
               .decision = std::move(decision)});
}

std::string leading_family(const FieldSet& field_set, const ContourSeries& expansion) {
  const std::vector<Field>& fields = field_set.fields();
  std::string best;
  double most = 0;
  for (const Field& field : fields) {
    const double power = power_of(expansion, [&](const RadialSeries& series) {
      return fields[series.field].family == field.family;
    });
    if (power > most && !field.family.empty()) {
      most = power;
      best = field.family;
    }
  }
  return best;
}

}  // namespace carillon
