#include "continuation/mode_problem.hpp"

#include <cmath>
#include <utility>

#include "discrete/analyticity.hpp"
#include "discrete/tails.hpp"
#include "soundness/violation.hpp"

namespace carillon {
namespace {

/// The length factor stays within this of 1. On a numerical hole the curve may stray less from the
/// one on which that is known.
constexpr double furthest_length = 5;
constexpr double furthest_length_on_numerical_hole = 2;

/// Newton's method gives up this many label radii from its start, or after this many steps.
constexpr double reach_in_radii = 2;
constexpr int most_steps = 10;

/// For each multipole away from l, when eigenfunctions are compared and when |L| is judged.
constexpr double damping_for_comparison = 0.3;
constexpr double damping_for_length = 0.1;

}  // namespace

Contour ModeProblem::contour(const Hole& hole, const Tuning& tuning) const {
  if (options.radial_scale) {
    return {std::polar(*options.radial_scale, hole.route.angle)};
  }
  if (const auto* own = hole.black_hole->find<OwnScales>()) {
    return own->contour(hole.route.angle);
  }
  if (hole.route.reach > 0) {
    const double inner = hole.horizon().clearance;
    return {std::polar(std::sqrt(inner * hole.route.reach), hole.route.angle), 0,
            std::log(hole.route.reach / inner)};
  }
  if (hole.background) {
    constexpr double furthest = furthest_length_on_numerical_hole;
    return lengthened(hole.contour(), std::clamp(tuning.length, 1 / furthest, furthest));
  }
  Contour contour = widened(lengthened(hole.contour(), tuning.length), tuning.width);
  contour.thickness *= tuning.thickness;
  contour.scale *= std::polar(1.0, tuning.turn / 2);
  contour.stretch += Complex(0, tuning.turn);
  return contour;
}

Sector ModeProblem::sector(const Hole& hole) const {
  Sector sector =
      coupled_sector(hole.model->field_set(), hole.black_hole->equations(), label, options);
  sector.tapered = tapered.value_or(sector.tapered);
  sector.gauge = gauge;
  return sector;
}

ModeSystem ModeProblem::system(const Hole& hole, Resolution resolution, const Contour& contour,
                               Complex omega) const {
  return {hole.model->field_set(), *hole.black_hole, sector(hole), resolution, contour, omega};
}

NewtonResult ModeProblem::solve(const Hole& hole, Resolution resolution, const Contour& contour,
                                const Eigenpair& start, double precision) const {
  return solve_by_newton(system(hole, resolution, contour, start.omega), start,
                         {.method = options.linear_solver,
                          .precision = precision,
                          .reach = reach_in_radii * label_radius(hole),
                          .most_steps = most_steps});
}

void ModeProblem::require_valid_contour(const ModeState& mode) const {
  require_solution(mode.hole, options.tolerance);
  if (mode.hole.truncation == 0) {
    require_analytic(*mode.hole.black_hole, sector(mode.hole), mode.solution.expansion.contour);
  }
}

ContourSeries ModeProblem::central(const ContourSeries& fields) const {
  return centred_on(fields, label.l, damping_for_length);
}

ContourSeries ModeProblem::core_of(const ContourSeries& fields) const {
  const ContourSeries core =
      moved_to(centred_on(fields, label.l, damping_for_comparison), thinned(fields.contour));
  return label.kind == ModeKind::bound ? core : near_zone(core);
}

Tuning ModeProblem::with_better_length(const ContourSeries& fields, Tuning tuning) const {
  if (fields.contour.stretch == 0.0) {
    tuning.length *= better_length(central(fields));
    tuning.length = std::clamp(tuning.length, 1 / furthest_length, furthest_length);
  }
  return tuning;
}

double ModeProblem::misalignment(const ContourSeries& a, const ContourSeries& b) const {
  return carillon::misalignment(core_of(a), core_of(moved_to(b, thinned(a.contour))));
}

double label_radius(const Hole& hole) {
  constexpr double share_of_spacing = 0.2;
  const auto* own = hole.black_hole->find<OwnScales>();
  return share_of_spacing * (own != nullptr ? own->spacing() : hole.horizon().surface_gravity);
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
