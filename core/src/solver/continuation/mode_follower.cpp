#include "continuation/mode_follower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "continuation/allowance.hpp"
#include "continuation/error_model.hpp"
#include "continuation/mixing.hpp"
#include "continuation/tuning.hpp"

namespace carillon {
namespace {

/// The error of omega to aim at, as a share of the label's radius and of the gap to a twin.
constexpr double error_in_radii = 0.01;
constexpr double error_in_gaps = 1.0 / 30;
/// In units of that error: what Newton's method settles to, what a new resolution aims at, and the
/// most that truncation and rounding may be.
constexpr double precision_share = 0.1;
constexpr double aim_share = 0.5;
constexpr double tolerable_truncation = 10;
constexpr double tolerable_rounding = 2;

/// The hole's truncation times the mode's sensitivity stays below this. The sensitivity is taken
/// to be at least this, and the truncation is never asked to be less than this.
constexpr double background_effect = 1e-3;
constexpr double least_sensitivity = 10;
constexpr double finest_background = 1e-9;

/// There are many steps, so each must stay near a second.
constexpr int most_unknowns = 2200;
constexpr int highest_degree = 80;
/// Of what a row may take. The rest is for refining the mode.
constexpr double share_of_allowance = 0.65;
/// A better contour is sought once the degree would pass this, and again after so many more.
constexpr int least_degree_to_tune = 30;
constexpr int degrees_between_tunings = 6;
/// The least width: rotation mixes a mode with the next two multipoles.
constexpr int least_width = 2;
/// Rotating hair mixes it strongly with the next, which then needs neighbours of its own.
constexpr int least_width_with_hair = 4;
/// If this many refusals in a row do not help, the resolution is at fault, and grows by this.
constexpr int refusals_to_raise = 2;
constexpr Resolution raise_after_refusals{2, 1};
/// A finer solve of the last visit is the same mode if it moves by less than this, in label radii.
constexpr double same_visit = 0.25;

/// Where the mixtures are labelled: small, yet with a gap that is far above rounding.
constexpr double mixing_step = 0.02;

}  // namespace

ModeFollower::ModeFollower(const ModeProblem& problem, const Leg& leg, const ModeState& start,
                           std::stop_token stop)
    : Follower(leg, start.hole, std::move(stop)),
      problem_(problem.with_defaults()),
      history_(0, start.solution),
      resolution_{start.solution.record.resolution.radial_degree,
                  std::max(least_width, start.solution.record.resolution.angular_width)},
      tuning_(start.tuning),
      degree_to_tune_(
          std::max(least_degree_to_tune, resolution_.radial_degree + degrees_between_tunings)),
      side_(std::abs(start.solution.omega.real()) < error_in_radii * label_radius(start.hole)
                ? 0
                : std::copysign(1.0, start.solution.omega.real())),
      gap_(start.gap),
      leaving_parity_(start.hole.model->field_set().has_equatorial_parity() &&
                      !leg.model->field_set().has_equatorial_parity()) {
  limit_next_step(leaving_parity_ ? mixing_step : gap_);
}

Strain ModeFollower::try_step(double t, Hole& next) {
  fit_width_to(next);
  const Contour contour = problem_.contour(next, tuning_);
  const std::optional<Eigenpair> guess = predict(t, next, contour);
  if (!guess) {
    return Strain::refusal("the mixtures cannot be told apart");
  }
  NewtonResult solution = solve_resolved(next, *guess);
  const StepEvidence seen = evidence(next, *guess, solution);
  const Strain strain = strain_of(seen);
  crossed_ = seen.crossed;
  trace(next, "follow", solution,
        fmt::format(
            "step {}: {}{}", strain.stands() ? "taken" : "refused", strain.cause,
            std::isinf(strain.value) ? "" : fmt::format(" is {:.2f} of its limit", strain.value)));
  if (strain.stands()) {
    accept(t, std::move(solution));
  } else {
    learn_from_refusal(solution);
  }
  return strain;
}

// A spherical hole mixes no multipoles, though the truncation of a numerical one would look as if
// it did.
void ModeFollower::fit_width_to(const Hole& next) {
  if (next.background) {
    resolution_.angular_width =
        next.is_spherical() ? 0 : std::max(resolution_.angular_width, least_width_with_hair);
  }
}

std::optional<Eigenpair> ModeFollower::predict(double t, const Hole& next, const Contour& contour) {
  if (!leaving_parity_) {
    return history_.predict(t);
  }
  const auto mixture = labelled_mixture(problem_, history_.last().solution, next, contour);
  if (!mixture) {
    return std::nullopt;
  }
  gap_ = mixture->gap;
  gap_slope_ = gap_ / t;
  return Eigenpair{mixture->root.omega, mixture->root.expansion};
}

NewtonResult ModeFollower::solve_resolved(Hole& next, const Eigenpair& start) {
  const double target = tracking_error(next);
  while (true) {
    NewtonResult solution = problem_.solve(next, resolution_, problem_.contour(next, tuning_),
                                           start, precision_share * target);
    if (!solution.converged) {
      return solution;
    }
    const ErrorForecast forecast = forecast_error(solution, problem_.label.l);
    const Resolution wanted = resolution_for(forecast, resolution_, aim_share * target);
    if (improve_setting(next, solution, wanted)) {
      trace(next, "follow", solution, "solved again, on a better contour or hole");
      continue;
    }
    // More resolution would only make rounding worse.
    if (rounding_error(solution) > tolerable_rounding * target) {
      trace(next, "follow", solution, "given up: rounding hides the mode");
      throw DeadEnd("the mode is lost in rounding");
    }
    unresolved_ = forecast.total() > tolerable_truncation * target;
    // A solve that is merely short of the aim still stands, and the next step gets the raise.
    const bool raised =
        forecast.total() >= target &&
        (raise_resolution(wanted, solution) ||
         (unresolved_ && raise_resolution(resolution_ + raise_after_refusals, solution)));
    if (!raised || !unresolved_) {
      return solution;
    }
    trace(next, "follow", solution, "too coarse: solved again");
  }
}

bool ModeFollower::improve_setting(Hole& next, const NewtonResult& solution, Resolution wanted) {
  const double target = tracking_error(next);
  if (is_tunable(problem_, next)) {
    if (wanted.radial_degree <= degree_to_tune_ &&
        rounding_error(solution) <= tolerable_rounding * target) {
      return false;
    }
    degree_to_tune_ = wanted.radial_degree + degrees_between_tunings;
    const Tuning better =
        tuned(problem_, {next, solution, gap_, tuning_}, aim_share * target).tuning;
    return std::exchange(tuning_, better) != better;
  }
  const double accuracy = hole_accuracy_for(solution.sensitivity);
  if (auto clear = clear_of_singularity(next, problem_.central(solution.expansion), accuracy)) {
    next = *std::move(clear);
    return true;
  }
  // A coarse hole leaves a residual that no resolution of the mode removes.
  const double before = next.truncation;
  if (wanted != resolution_ && before > tolerable_truncation * aim_share * accuracy) {
    next = sharpened(next, accuracy);
  }
  return next.truncation < aim_share * before;
}

bool ModeFollower::raise_resolution(Resolution wanted, const NewtonResult& present) {
  if (wanted == resolution_ || wanted.radial_degree > highest_degree ||
      unknowns_at(wanted, present.record) > most_unknowns) {
    return false;
  }
  resolution_ = wanted;
  return true;
}

StepEvidence ModeFollower::evidence(const Hole& next, const Eigenpair& guess,
                                    const NewtonResult& solution) const {
  if (!solution.converged) {
    return {};
  }
  // Steps within the error of the solve say nothing about other roots.
  const double noise = tolerable_truncation * tracking_error(next);
  const std::vector<Complex>& omegas = solution.record.omegas;
  return {.converged = true,
          .resolved = !unresolved_,
          .miss = std::abs(solution.omega - guess.omega) / label_radius(next),
          .misalignment = problem_.misalignment(solution.expansion, guess.expansion),
          .contraction = std::abs(omegas.back() - omegas.at(1)) /
                         (std::abs(omegas.back() - omegas.front()) + noise),
          .crossed = side_ * solution.omega.real() < -tracking_error(next)};
}

void ModeFollower::accept(double t, NewtonResult solution) {
  refusals_ = 0;
  if (std::exchange(leaving_parity_, false)) {
    NewtonResult limit = history_.last().solution;
    limit.expansion = solution.expansion;  // What this mixture tends to at the origin.
    history_ = {0, std::move(limit)};
  }
  gap_ = std::max(gap_, gap_slope_ * t);
  tuning_ = problem_.with_better_length(solution.expansion, tuning_);
  history_.add(problem_, t, std::move(solution));
}

void ModeFollower::learn_from_refusal(const NewtonResult& solution) {
  if (++refusals_ % refusals_to_raise == 0 &&
      !raise_resolution(resolution_ + raise_after_refusals, solution)) {
    unresolved_ = true;
  }
  // Predictions from a coarser solve carry its error, which no short step removes.
  const auto& [t, coarse] = history_.last();
  if (t == 0 || coarse.record.resolution == resolution_ || refusals_ < refusals_to_raise) {
    return;
  }
  NewtonResult fine = problem_.solve(hole(), resolution_, coarse.expansion.contour, coarse,
                                     precision_share * tracking_error(hole()));
  const bool same = fine.converged && std::abs(fine.omega - coarse.omega) <
                                          same_visit * std::min(label_radius(hole()), gap_);
  trace(hole(), "follow", fine, same ? "replaces the last step's solve" : "dropped: it has moved");
  if (same) {
    history_ = {t, std::move(fine)};
  }
}

double ModeFollower::tracking_error(const Hole& hole) const {
  return std::min(error_in_radii * label_radius(hole), error_in_gaps * gap_);
}

double ModeFollower::background_accuracy() const {
  return hole_accuracy_for(history_.last().solution.sensitivity);
}

double ModeFollower::hole_accuracy_for(double sensitivity) const {
  sensitivity = std::max(sensitivity, least_sensitivity);
  const double wanted =
      leaving_parity_ ? 0 : std::min(background_effect / sensitivity, error_in_gaps * gap_);
  return std::clamp(wanted, finest_background, Follower::background_accuracy());
}

double ModeFollower::allowance() const {
  return share_of_allowance * allowance_for(problem_, hole());
}

std::string ModeFollower::obstacle() const {
  if (crossed_) {
    return "the mode has reached the imaginary axis, and has no label";
  }
  return unresolved_ ? "the mode cannot be resolved well enough to keep its label"
                     : "the mode cannot be told from a neighbouring one";
}

}  // namespace carillon
