#include "continuation/mode_problem.hpp"

#include <cmath>
#include <numbers>

namespace carillon {
namespace {

constexpr double degree = std::numbers::pi / 180;

}  // namespace

// Turning the contour makes the outgoing wave decay, but brings it nearer to the singularities
// inside the horizon. A growing mode decays on the real axis already.
double contour_angle(const SolverOptions& options, Complex omega) {
  const double damping = -std::arg(Complex(std::abs(omega.real()), omega.imag()));
  const double angle = options.contour_angle ? *options.contour_angle * degree
                                             : std::max(0.0, 15 * degree + damping / 4);
  return omega.real() < 0 ? -angle : angle;
}

// L balances the singularity behind the horizon against the one at infinity.
Complex ModeProblem::contour_scale(const Hole& hole) const {
  const Horizon horizon = hole.horizon();
  const double length = 1.55 * std::pow(horizon.clearance, 0.65);
  return std::polar(options.radial_scale.value_or(length), hole.angle);
}

ModeSystem ModeProblem::system(const Hole& hole, Resolution resolution, Complex scale,
                               Complex omega) const {
  const FieldSet& fields = hole.model->field_set();
  return {fields,
          *hole.black_hole,
          coupled_sector(fields, hole.black_hole->equations(), label, options),
          resolution,
          scale,
          omega};
}

NewtonResult ModeProblem::solve(const Hole& hole, Resolution resolution, Complex scale,
                                const Eigenpair& start, double precision) const {
  NewtonResult result = solve_by_newton(system(hole, resolution, scale, start.omega), start,
                                        {.method = options.linear_solver,
                                         .precision = precision,
                                         .reach = 2 * label_radius(hole),
                                         .most_steps = 10});
  return result;
}

double ModeProblem::misalignment(const Expansion& a, const Expansion& b) const {
  return carillon::misalignment(near_zone(centred_on(a, label.l)),
                                near_zone(centred_on(rescaled(b, a.scale), label.l)));
}

std::string leading_family(const FieldSet& field_set, const Expansion& expansion) {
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
