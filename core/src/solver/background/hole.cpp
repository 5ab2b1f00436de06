#include "background/hole.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "background/background_newton.hpp"
#include "background/hole_resolution.hpp"
#include "background/unbounded.hpp"
#include "bases/radial_basis.hpp"
#include "discrete/metric_scales.hpp"

namespace carillon {
namespace {

/// Where a hole that leaves a closed form starts. The least that shows a rate of decay.
constexpr Resolution coarsest{8, 0};
/// The width at which a hole starts once it is no longer spherical: the first even multipole.
constexpr int first_width = 2;
/// A closed form says nothing of the resolution that its neighbour needs, so a solve that fails
/// there is tried this often, with this many more degrees and this many times the width.
constexpr int attempts_from_closed_form = 3;
constexpr int degrees_for_retry = 8;
constexpr int widening_for_retry = 3;
/// What a second look at a hole adds in each direction.
constexpr int degrees_for_second_look = 4;

/// A solve of this size takes some ten seconds.
constexpr int most_unknowns = 5000;
/// A hole wanted more loosely than this is a step on the way, and gets a third of the unknowns.
constexpr double loose_accuracy = 1e-5;

/// Newton's method settles to this share of the accuracy wanted.
constexpr double precision_share = 0.1;
/// A finer solve has helped if its truncation is below this share of the last.
constexpr double helpful_gain = 0.5;

/// Past the end of a branch, a solve on a complex contour can find a complex metric. Its values on
/// the horizon have imaginary parts above this, plus so many times its last coefficients.
constexpr double largest_imaginary = 1e-4;
constexpr double imaginary_tails = 100;

/// A step on the way may miss its accuracy by this factor.
constexpr double tolerable_shortfall = 10;
/// With a singularity within this share of the clearance, small last coefficients prove little. The
/// slope on the horizon errs by those times the square of the degree, and must be right to this.
constexpr double close_singularity = 0.1;
constexpr double slope_accuracy = 1e-2;

/// The damping of the multipoles by which |L| is judged.
constexpr double damping_for_length = 0.5;
/// |L| follows the series from hole to hole, up to this multiple of its natural value. An
/// unresolved singularity near the horizon would otherwise lengthen it without end.
constexpr double longest_length = 1.2;

/// A route is narrowed for a singularity within this share of its clearance, and by at most this
/// factor at a time, since a short series locates it poorly.
constexpr double clearly_nearer = 0.8;
constexpr double most_narrowing = 0.4;

const BackgroundEquations* unknown_background(const Model& model) {
  const auto* equations = model.find<BackgroundEquations>();
  return equations != nullptr && !equations->functions().empty() ? equations : nullptr;
}

/// Takes over what the nearby hole has under the same names; the rest starts from zero.
Background first_iterate(const BackgroundEquations& equations, const ParameterValues& values,
                         const Background* near, const Contour& fresh) {
  Background start;
  for (const BackgroundFunction& function : equations.functions()) {
    start.function_names.push_back(function.name);
  }
  start.guessed_constants = equations.constants(values);
  start.constants.assign(start.guessed_constants.begin(), start.guessed_constants.end());
  start.resolution = near != nullptr ? near->resolution : coarsest;
  start.expansion.contour = near != nullptr ? near->expansion.contour : fresh;
  if (near == nullptr) {
    return start;
  }
  start.held = near->held;
  for (RadialSeries series : near->expansion.series) {
    const auto found = std::ranges::find(start.function_names, near->function_names[series.field]);
    series.field = static_cast<int>(found - start.function_names.begin());
    start.expansion.series.push_back(std::move(series));
  }
  for (std::size_t k = 0; k < std::min(start.constants.size(), near->constants.size()); ++k) {
    start.constants[k] += near->constants[k] - near->guessed_constants[k];
  }
  return start;
}

/// On the horizon, where a true hole is real. Near the end of a branch this shows an error that is
/// a thousand times the last coefficients.
double imaginary_part(const Background& background) {
  const std::array<Complex, 1> horizon{0.0};
  const std::array<double, 2> chi{0.3, 0.8};
  std::vector<Complex> values = background.constants;
  for (int k = 0; k < std::ssize(background.function_names); ++k) {
    values.resize(values.size() + chi.size());
    background.sample(k, {}, {horizon, chi}, std::span(values).last(chi.size()));
  }
  return std::abs(
      std::ranges::max(values, {}, [](Complex v) { return std::abs(v.imag()); }).imag());
}

/// Near a branch point the hair is small, and its size hangs on its relative error.
double scale_of(const Background& background) {
  const std::optional<HeldSeries>& held = background.held;
  for (const RadialSeries& series : background.expansion.series) {
    if (held && held->meets_parameter && series.field == held->field && series.l == held->l) {
      const Complex hair = RadialBasis(background.expansion.contour).sum(series.coefficients, 0);
      return std::min(1.0, std::abs(hair));
    }
  }
  return 1;
}

/// With a singularity close behind the horizon, an error there fills only a layer as thin.
double error_of(const Background& background) {
  const Contour& contour = background.expansion.contour;
  constexpr double usual_clearance = 2;
  const double inner_end = std::abs(contour.scale * std::exp(-contour.stretch / 2.0));
  const double layer = std::min(1.0, inner_end / usual_clearance);
  return std::max(truncation_of(background) / scale_of(background),
                  layer * imaginary_part(background));
}

/// The plugin names two lengths, the clearance and the radius. A plain map starts between them.
double natural_length(const Horizon& horizon) {
  return std::sqrt(horizon.clearance * horizon.radius);
}

double fitting_factor(const Background& background) {
  return better_length(centred_on(background.expansion, 0, damping_for_length));
}

/// One solve of the hole's equations, which the tracer hears of.
bool relax(const Hole& hole, const BackgroundEquations& equations, double precision,
           Background& background) {
  const bool converged = relax_background(equations, hole.values, precision, background);
  hole.tracer({.stage = "hole",
               .point = hole.values,
               .resolution = background.resolution,
               .contour = background.expansion.contour,
               .residual = truncation_of(background),
               .decision = converged ? "solved" : "refused: Newton's method diverges"});
  return converged;
}

/// Returns whether the fields show a singularity that the route did not allow for.
bool narrow(Route& route, const Horizon& horizon, const ContourSeries& fields) {
  const double share = singularity_behind(fields) / horizon.clearance;
  if (route.is_plain() || !(share < clearly_nearer * route.clearance_share)) {
    return false;
  }
  route.clearance_share = std::max(share, most_narrowing * route.clearance_share);
  return true;
}

/// A hole starts on its neighbour's contour, which after a long step suits it poorly.
bool lags_behind(const Route& route, const Horizon& horizon, const ContourSeries& fields) {
  constexpr double tolerable_lag = 0.05;
  return route.clearance_share > 0 &&
         std::abs(route.contour(horizon).stretch - fields.contour.stretch) > tolerable_lag;
}

/// Moves to the resolution and the contour that should reach the accuracy. False if they do not
/// fit.
bool raise_resolution(Hole& hole, const BackgroundEquations& equations, double accuracy,
                      Background& background) {
  ContourSeries& fields = background.expansion;
  const Horizon horizon =
      black_hole_of(*hole.model, hole.values, &background)->background().horizon();
  background.resolution = finer_for_hole(background.resolution, tails(fields, 0, 1), accuracy);
  if (hole.route.is_plain()) {
    fields = moved_to(fields, lengthened(fields.contour, fitting_factor(background)));
  } else if (narrow(hole.route, horizon, fields) || lags_behind(hole.route, horizon, fields)) {
    fields = moved_to(fields, hole.route.contour(horizon));
  }
  return background.resolution.radial_degree <= limits::radial_degree &&
         background_unknowns(equations, background.resolution) <=
             (accuracy < loose_accuracy ? most_unknowns : most_unknowns / 3);
}

/// `hole` with a solved background, taken to finer resolutions for as long as that helps.
Hole resolved(Hole hole, const BackgroundEquations& equations, Background background,
              double accuracy) {
  hole.truncation = error_of(background);
  for (bool helped = true; helped && hole.truncation > accuracy;) {
    Background finer = background;
    const double tails_wanted = accuracy * truncation_of(background) / hole.truncation;
    if (!raise_resolution(hole, equations, tails_wanted, finer) ||
        !relax(hole, equations, precision_share * accuracy, finer)) {
      break;
    }
    const double truncation = error_of(finer);
    // The imaginary part of a small hair may come from the one direction that was not raised yet.
    const bool is_gaining =
        background.held && truncation_of(finer) < helpful_gain * truncation_of(background);
    helped = is_gaining || truncation < helpful_gain * hole.truncation;
    if (is_gaining || truncation < hole.truncation) {
      background = std::move(finer);
      hole.truncation = truncation;
    }
  }
  if (!(imaginary_part(background) <
        largest_imaginary + imaginary_tails * truncation_of(background))) {
    throw NoBackground();
  }
  if (background.held) {
    hole.values[background.held->parameter] = background.held->value.real();
  }
  hole.black_hole.reset();
  hole.background = std::make_shared<Background>(std::move(background));
  hole.black_hole = black_hole_of(*hole.model, hole.values, hole.background.get());
  return hole;
}

/// The first iterate for `hole`, on the map that suits its neighbour.
Background start_from(const Hole& near, Hole& hole, const BackgroundEquations& equations) {
  const Horizon horizon = near.horizon();
  Background start = first_iterate(equations, hole.values, near.background.get(),
                                   {std::polar(natural_length(horizon), near.route.angle)});
  ContourSeries& fields = start.expansion;
  if (hole.route.is_plain()) {
    const double length = std::min(fitting_factor(start) * std::abs(fields.contour.scale),
                                   longest_length * natural_length(horizon));
    fields = moved_to(fields, {std::polar(length, hole.route.angle)});
  } else {
    narrow(hole.route, horizon, fields);
    fields = moved_to(fields, hole.route.contour(horizon));
  }
  if (start.resolution.angular_width == 0 &&
      !is_spherical(black_hole_of(*hole.model, hole.values, &start)->background())) {
    start.resolution.angular_width = first_width;
  }
  return start;
}

}  // namespace

std::shared_ptr<const BlackHole> black_hole_of(const Model& model, const ParameterValues& values,
                                               const BackgroundSolution* solution) {
  return unbounded(model.black_hole(values, solution));
}

Hole hole_at_origin(const Theory& theory, const ParameterValues& origin, const Route& route,
                    Tracer tracer) {
  Hole hole{theory.model(origin), origin, nullptr, nullptr, route, 0, std::move(tracer)};
  if (const BackgroundEquations* equations = unknown_background(*hole.model)) {
    hole.background = std::make_shared<Background>(
        first_iterate(*equations, origin, nullptr, {std::polar(1.0, route.angle)}));
  }
  hole.black_hole = black_hole_of(*hole.model, origin, hole.background.get());
  return hole;
}

Hole neighbouring_hole(const Hole& near, std::shared_ptr<const Model> model,
                       const ParameterValues& values, double accuracy, const Trend& trend) {
  Hole hole{std::move(model), values, nullptr, nullptr, near.route, 0, near.tracer};
  const BackgroundEquations* equations = unknown_background(*hole.model);
  if (equations == nullptr) {
    hole.black_hole = black_hole_of(*hole.model, values, nullptr);
    return hole;
  }
  Background start = start_from(near, hole, *equations);
  for (const auto& [weight, earlier] : trend) {
    accumulate(start.expansion, weight, earlier->expansion);
    for (std::size_t k = 0; k < start.constants.size(); ++k) {
      start.constants[k] += weight * (earlier->constants[k] - earlier->guessed_constants[k]);
    }
  }
  accuracy = std::max(accuracy, least_truncation);
  for (int attempts = near.background ? 1 : attempts_from_closed_form; attempts > 0; --attempts) {
    if (Background solved = start; relax(hole, *equations, precision_share * accuracy, solved)) {
      return resolved(std::move(hole), *equations, std::move(solved), accuracy);
    }
    start.resolution.radial_degree += degrees_for_retry;
    start.resolution.angular_width *= widening_for_retry;
  }
  throw NoBackground();
}

Hole hole_from_guess(const Hole& like, const Route& route, double accuracy) {
  const Background guess = first_iterate(*unknown_background(*like.model), like.values, nullptr,
                                         {std::polar(1.0, route.angle)});
  const Hole near{.model = like.model,
                  .values = like.values,
                  .black_hole = black_hole_of(*like.model, like.values, &guess),
                  .route = route,
                  .tracer = like.tracer};
  return neighbouring_hole(near, like.model, like.values, accuracy);
}

Hole sharpened(const Hole& hole, double accuracy) {
  accuracy = std::max(accuracy, least_truncation);
  if (hole.truncation <= accuracy) {
    return hole;
  }
  return resolved(hole, *unknown_background(*hole.model), *hole.background, accuracy);
}

std::optional<Hole> convincing(Hole hole, double accuracy) {
  if (!(hole.truncation <= tolerable_shortfall * accuracy)) {
    return std::nullopt;
  }
  if (!hole.background || singularity_behind(hole.background->expansion) >
                              close_singularity * hole.horizon().clearance) {
    return hole;
  }
  const auto needed = [&] {
    return slope_accuracy / std::pow(hole.background->resolution.radial_degree, 2);
  };
  hole = sharpened(hole, needed() / tolerable_shortfall);
  return hole.truncation <= needed() ? std::optional(std::move(hole)) : std::nullopt;
}

std::optional<Hole> clear_of_singularity(const Hole& hole, const ContourSeries& fields,
                                         double accuracy) {
  Hole narrowed = hole;
  if (!hole.background || !narrow(narrowed.route, hole.horizon(), fields)) {
    return std::nullopt;
  }
  try {
    return neighbouring_hole(narrowed, hole.model, hole.values, accuracy);
  } catch (const NoBackground&) {
    return std::nullopt;
  }
}

Hole moved_to(const Hole& hole, const Contour& contour, double accuracy) {
  if (hole.truncation == 0) {
    return hole;
  }
  const BackgroundEquations& equations = *unknown_background(*hole.model);
  accuracy = std::max(accuracy, least_truncation);
  Background moved = *hole.background;
  moved.expansion = moved_to(moved.expansion, contour);
  if (!relax(hole, equations, precision_share * accuracy, moved)) {
    throw NoBackground();
  }
  Hole fixed = hole;
  fixed.route.clearance_share = 0;  // So that no series narrows it.
  return resolved(std::move(fixed), equations, std::move(moved), accuracy);
}

std::optional<Hole> solved_again(const Hole& hole) {
  const BackgroundEquations& equations = *unknown_background(*hole.model);
  Background other = *hole.background;
  other.resolution.radial_degree += degrees_for_second_look;
  other.resolution.angular_width += hole.is_spherical() ? 0 : degrees_for_second_look;
  if (background_unknowns(equations, other.resolution) > most_unknowns ||
      !relax(hole, equations, least_truncation, other)) {
    return std::nullopt;
  }
  return resolved(hole, equations, std::move(other), std::numeric_limits<double>::infinity());
}

Contour Hole::contour() const {
  const bool solved = background && !background->expansion.series.empty();
  return solved && !route.is_plain() ? background->expansion.contour : route.contour(horizon());
}

bool Hole::is_spherical() const {
  return background ? background->resolution.angular_width == 0
                    : carillon::is_spherical(black_hole->background());
}

}  // namespace carillon
