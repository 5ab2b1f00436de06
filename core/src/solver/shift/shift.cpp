#include "shift/shift.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "continuation/error_model.hpp"
#include "continuation/mode_follower.hpp"
#include "continuation/refinement.hpp"
#include "discrete/metric_scales.hpp"
#include "shift/degeneracy.hpp"
#include "shift/perturbation.hpp"

namespace carillon {
namespace {

/// Coarser resolutions than this asks for can agree by chance.
constexpr double loosest_tolerance = 1e-3;
/// The unperturbed mode is refined to this, so that a twin can be told from a neighbour.
constexpr double twin_tolerance = 1e-7;
/// In units of the tolerance: the hole's truncation, the error that a resolution aims at, and
/// what the unperturbed frequency is settled to.
constexpr double hole_share = 0.05;
constexpr double aim_share = 0.4;
constexpr double precision_share = 1e-4;

/// Resolutions rise by this, up to so many times over, and stop at this size.
constexpr Resolution least_raise{3, 2};
constexpr double most_raises = 3;
constexpr int most_unknowns = 7000;
/// One raise leaves about this share of the misfit, until two solves have shown how much.
constexpr double usual_rate = 0.05;
/// The share of what the remainder leaves open that becomes error.
constexpr double open_in_error = 0.05;
/// The misfit must fall to this share with each resolution. After so many that do not, it stays.
constexpr double helpful_gain = 0.7;
constexpr int most_setbacks = 2;
/// A misfit that stays above this is no rounding.
constexpr double damning_misfit = 1e-3;
/// Below this, a shift at a lower order is rounding.
constexpr double least_lower_order = 1e-7;

/// The margins of the error.
constexpr double changes_in_error = 1.5;
constexpr double opens_in_error = 4 * open_in_error;
constexpr double stalls_in_error = 2;
/// A smaller residual is rounding in the rows, before the stencil magnifies it. A misfit that
/// stalls there shows no fault.
constexpr double rounding_residual = 1e-11;

/// Each resolution has a shorter step, so that the change between two shows the stencil's error.
constexpr double step_ratio = 0.8;
/// A step this many times the natural one is shortened, up to so often.
constexpr double tolerable_coarseness = 3;
constexpr int most_shortenings = 3;
/// No step at all brings a function with a kink or a root below this.
constexpr double hopeless_coarseness = 0.05;

/// Mixtures are carried to rest in steps no longer and no shorter than these, on holes this rough.
constexpr double longest_descent = 0.4;
constexpr double shortest_descent = 0.01;
constexpr double accuracy_of_descent = 1e-3;

/// A mode and its twins on one hole, perturbed at one resolution after another.
class Ladder {
 public:
  Ladder(ModelCache& models, const ModeProblem& problem, const ModeState& mode, double error,
         const Ray& ray, double accuracy)
      : problem_(&problem),
        holes_(ray, mode.hole, mode.solution.expansion.contour, mode.solution.record.resolution,
               accuracy),
        setting_{.resolution = mode.solution.record.resolution,
                 .contour = holes_.starts_closed() ? mode.solution.expansion.contour
                                                   : problem.contour(holes_.centre(), mode.tuning),
                 .step = holes_.step(),
                 .precision = precision_share / hole_share * accuracy},
        twins_(
            degeneracy_of(models.theory().description(), problem, mode, error, holes_.centre())) {
    int& width = setting_.resolution.angular_width;
    if (!is_spherical(holes_.at(holes_.step()).black_hole->background())) {
      width = std::max(width, least_raise.angular_width);
    }
  }

  /// At the mode's own resolution, with a step that suits the equations.
  Perturbation first() {
    const double natural = Stencil::natural_step(holes_.ray().order());
    Perturbation found = solve();
    for (int count = 0;
         count < most_shortenings && found.coarseness > tolerable_coarseness * natural; ++count) {
      const double step = setting_.step;
      setting_.step *= natural / found.coarseness;
      Perturbation shorter = solve();
      if (!(shorter.coarseness < found.coarseness)) {
        setting_.step = step;  // Rounding rules already.
        break;
      }
      found = std::move(shorter);
    }
    if (!(found.coarseness < std::max(hopeless_coarseness, tolerable_coarseness * natural))) {
      throw std::runtime_error(fmt::format(
          "the equations are not a smooth function of {} at its origin, so there is no shift",
          holes_.ray().names()));
    }
    return found;
  }

  Perturbation at(Resolution resolution) {
    setting_.resolution = resolution;
    setting_.step *= step_ratio;
    return solve();
  }

  [[nodiscard]] const HoleSeries& holes() const { return holes_; }
  [[nodiscard]] const std::vector<std::string>& families() const { return twins_.families; }

 private:
  Perturbation solve() {
    Perturbation found = perturb(*problem_, holes_, twins_.modes, setting_);
    twins_.modes = found.modes;
    trace(holes_.centre(), "shift", found.summary,
          fmt::format("the shift, among {} modes, with misfit {:.1e}", found.modes.size(),
                      found.misfit));
    return found;
  }

  const ModeProblem* problem_;
  HoleSeries holes_;
  PerturbationSetting setting_;
  Degeneracy twins_;
};

/// The furthest that a shift of one lies from every shift of the other.
double change_between(const Perturbation& coarse, const Perturbation& fine) {
  const Vector before = Mixtures(coarse.shifts, {}).shifts;
  double change = 0;
  for (const Complex shift : Vector(Mixtures(fine.shifts, {}).shifts)) {
    change = std::max(change, (before.array() - shift).abs().minCoeff());
  }
  return change;
}

double left_open(const Perturbation& of) { return of.summary.residual * of.summary.sensitivity; }

Resolution raised(Resolution present, int times) {
  return {
      present.radial_degree + times * least_raise.radial_degree,
      present.angular_width + (present.angular_width > 0 ? times * least_raise.angular_width : 0)};
}

/// A solve that is short of the tolerance is followed by one that meets it, and that by one more.
int raises_after(const Perturbation& last, double rate, double tolerance) {
  const double needed =
      std::log(aim_share * tolerance / (open_in_error * left_open(last))) / std::log(rate);
  auto raises = static_cast<int>(std::ceil(std::clamp(needed, 1.0, most_raises)));
  const SolveRecord& record = last.summary.record;
  while (raises > 0 && unknowns_at(raised(record.resolution, raises), record) > most_unknowns) {
    --raises;
  }
  return raises;
}

struct Settled {
  Perturbation perturbation;
  double error = std::numeric_limits<double>::infinity();
};

Settled climb(Ladder& ladder, double tolerance) {
  Perturbation last = ladder.first();
  Settled best{last};
  double rate = usual_rate;
  int setbacks = 0;
  while (best.error > tolerance && setbacks < most_setbacks) {
    const int raises =
        std::max(raises_after(last, rate, tolerance), std::isinf(best.error) ? 1 : 0);
    const Resolution next = raised(last.summary.record.resolution, raises);
    if (raises == 0 || next.radial_degree > limits::radial_degree) {
      break;
    }
    const Perturbation coarse = std::exchange(last, ladder.at(next));
    rate = std::clamp(std::pow(last.misfit / coarse.misfit, 1.0 / raises), usual_rate / 10,
                      helpful_gain);
    // Two resolutions whose misfit stalls share their fault, so their agreement says nothing.
    const bool stalled = last.misfit > helpful_gain * coarse.misfit;
    setbacks = stalled ? setbacks + 1 : 0;
    const double magnification = last.rounding / rounding_error(last.summary);
    const bool is_rounding = last.summary.residual < rounding_residual * magnification;
    const double error =
        changes_in_error * change_between(coarse, last) + last.rounding +
        ladder.holes().truncation() +
        (stalled && !is_rounding ? stalls_in_error : opens_in_error) * left_open(last);
    if (stalled && last.misfit > damning_misfit) {
      best.error = std::numeric_limits<double>::infinity();
    } else if (error < best.error) {
      best = {last, error};
    } else {
      best.error = std::max(best.error, change_between(best.perturbation, last));
    }
  }
  if (!std::isfinite(best.error)) {
    throw std::runtime_error(fmt::format(
        "the equations for the shift have no solution: the asymptotic factors do not fit them once "
        "{} is on, or they contradict each other; `carillon check` shows which",
        ladder.holes().ray().names()));
  }
  return best;
}

/// Labels are given at rest, so the mixtures are carried there, with a rough solve at each step.
Eigen::Index label_among(Mixtures mixtures, const std::vector<std::string>& families,
                         ModelCache& models, const ModeProblem& problem, const ModeState& mode,
                         const Ray& ray) {
  const Description& description = models.theory().description();
  std::vector<Eigen::Index> became(families.size());
  std::iota(became.begin(), became.end(), 0);
  const double distance = std::abs(rotation_of(description, mode.hole.values));
  if (distance > 0) {
    Leg leg{&description, mode.hole.model, mode.hole.values,
            at_rest(description, mode.hole.values)};
    for (std::size_t k = 0; k < leg.start.size(); ++k) {
      leg.direction[k] = (leg.direction[k] - leg.start[k]) / distance;
    }
    auto follower = std::make_unique<ModeFollower>(problem, leg, mode, std::stop_token());
    double step = distance / std::ceil(distance / longest_descent);
    for (double done = 0; done < distance;) {
      const double target = done + step > distance - shortest_descent / 2 ? distance : done + step;
      auto ahead = std::make_unique<ModeFollower>(*follower);
      ahead->advance_to(target);
      const ModeState state = ahead->state();
      Ladder ladder(models, problem, state, accuracy_of_descent * label_radius(state.hole),
                    ray.from(state.hole.values), accuracy_of_descent);
      Perturbation rough = ladder.first();
      if (target == distance) {
        rough = ladder.at(raised({rough.summary.record.resolution.radial_degree, 0}, 2));
      }
      Mixtures next(rough.shifts, rough.modes);
      if (const auto found = successors(problem, mixtures, next)) {
        std::ranges::transform(became, became.begin(), [&](Eigen::Index k) { return (*found)[k]; });
        mixtures = std::move(next);
        follower = std::move(ahead);
        done = target;
      } else if ((step /= 2) < shortest_descent) {
        throw std::runtime_error(fmt::format(
            "the mixtures of the families {} cannot be told apart near {}, so neither can take the "
            "label",
            fmt::join(families, " and "), leg.describe(target)));
      }
    }
  }
  return std::ranges::find(became, labelled_mixture(description, mixtures, families)) -
         became.begin();
}

/// What the twins could add to the first mode's own element, at the most.
double mixing_in(const Matrix& shifts) {
  const Eigen::Index others = shifts.rows() - 1;
  return std::sqrt(shifts.row(0).tail(others).norm() * shifts.col(0).tail(others).norm());
}

}  // namespace

ShiftResult leading_shift(ModelCache& models, const ModeProblem& problem,
                          const ModeState& unshifted, const Variation& variation,
                          double tolerance) {
  tolerance = std::min(tolerance, loosest_tolerance);
  const Refined centre = refine(problem, unshifted, std::min(twin_tolerance, tolerance));
  const Ray ray(models, centre.state.hole, variation);
  Ladder ladder(models, problem, centre.state, centre.error, ray, hole_share * tolerance);
  const auto [found, error] = climb(ladder, tolerance);
  if (found.lower_order > least_lower_order) {
    throw std::runtime_error(fmt::format(
        "this mode moves with a lower power of {} than {}, so it has no shift at that order",
        ray.names(), ray.power()));
  }
  if (const double mixing = mixing_in(found.shifts); mixing < std::max(error, tolerance - error)) {
    return {{found.shifts(0, 0), error + mixing}, {}};
  }
  const Mixtures mixtures(found.shifts, found.modes);
  std::vector<std::string> families = ladder.families();
  const Eigen::Index own = label_among(mixtures, families, models, problem, unshifted, ray);
  std::ranges::sort(families);
  return {{mixtures.shifts[own], error},
          fmt::format("the families {} share a frequency and are mixed by {}; each of their rows "
                      "has one of the mixtures",
                      fmt::join(families, " and "), ray.names())};
}

}  // namespace carillon
