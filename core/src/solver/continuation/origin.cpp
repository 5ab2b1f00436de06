#include "continuation/origin.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <optional>

#include "carillon/plan/naming.hpp"
#include "continuation/census.hpp"
#include "discrete/metric_scales.hpp"
#include "soundness/polarisations.hpp"

namespace carillon {
namespace {

/// The degree of the first search for rung n of multipole l, and how it grows if that fails.
int first_degree(int l, int n) { return 10 + 7 * n / 2 + l / 4; }
constexpr int degrees_for_retry = 6;
constexpr int most_retries = 2;

/// In surface gravities: below this, rounding hides the modes from the plain route.
constexpr double deepest_for_plain = 4;
/// And a search goes on this far below its first root, for those of other polarisations. It is
/// about half the spacing of a ladder.
constexpr double depth_of_rung = 0.4;

/// A polarisation may be more damped than the others, and is sought for this many rungs more.
constexpr int rungs_for_late_ladder = 2;

/// In label radii: a root closer to the imaginary axis cannot be told from its mirror image.
constexpr double least_real_part = 0.2;

// The search for the fundamental. All are in surface gravities.
/// It starts this far below the real axis, in a disc of this radius plus l.
constexpr double first_depth = 0.3;
constexpr double first_radius = 8;
/// A root further than this from the centre is sought again, from this far above it.
constexpr double trusted_distance = 1;
constexpr double recentring = 0.25;
constexpr int most_recentrings = 4;

// The search for the next overtone. All are in units of the last spacing.
/// It is centred this far below the last root, in a disc of this radius.
constexpr double next_depth = 0.9;
constexpr double next_radius = 1.2;
/// Overtones are nearly evenly spaced, so a wider gap means that one was missed.
constexpr double widest_gap = 1.5;
/// And none lies nearer than this to the last.
constexpr double narrowest_gap = 0.5;
/// A root on the imaginary axis must follow one this near the axis, and keep the spacing to this.
constexpr double nearest_to_axis = 0.5;
constexpr double evenness = 0.25;
/// The least real part of the centre.
constexpr double least_centre = 0.2;

/// Where a root is sought: off the imaginary axis, or else on it or just past it.
enum class Side { off_axis, on_axis };

struct Disc {
  Complex centre;
  double radius = 0;
  /// Roots must be more damped than this.
  double ceiling = std::numeric_limits<double>::infinity();
  int degree = 0;
  Side side = Side::off_axis;
};

/// The deepest root so far of one polarisation.
struct Ladder {
  Complex last;
  double spacing = 0;
};

class OvertoneCount {
 public:
  OvertoneCount(const ModeLabel& label, Hole hole, int waves)
      : label_(label),
        waves_(waves),
        hole_(std::move(hole)),
        kappa_(hole_.horizon().surface_gravity),
        sign_(side_of(label)),
        census_(label) {}

  /// The root with the label's n.
  ModeState state(const SolverOptions& options) {
    find_fundamentals();
    std::vector<Ladder> ladders;
    for (int rung = 1;; ++rung) {
      start_ladders(ladders);
      std::vector<NewtonResult> roots = census_.roots();
      std::ranges::stable_sort(roots, {}, [](const Eigenpair& root) { return -root.omega.imag(); });
      const auto may_hold_earlier = [&](const Ladder& ladder) {
        return std::ssize(roots) <= label_.n ||
               roots[label_.n].omega.imag() < ladder.last.imag() - narrowest_gap * ladder.spacing;
      };
      const bool is_counted = std::ranges::none_of(ladders, may_hold_earlier);
      if (is_counted && std::ssize(ladders) >= waves_) {
        return state_of(roots[label_.n], options);
      }
      if (is_counted && rung > label_.n + rungs_for_late_ladder) {
        throw std::runtime_error(fmt::format(
            "the family holds {} polarisations, but the modes of only {} are found at the origin "
            "of the parameters, so its overtones cannot be counted; `carillon spectrum` needs no n",
            waves_, ladders.size()));
      }
      for (Ladder& ladder : ladders) {
        if (is_counted || may_hold_earlier(ladder)) {
          descend(ladder, rung);
        }
      }
    }
  }

 private:
  // A mode of high l rings at l + 1/2 times the frequency of the light ring, and that is a fair
  // centre at any l. A root far from there is confirmed from nearer by.
  void find_fundamentals() {
    Complex centre(sign_ * (label_.l + 0.5) * slowest_light_ring(hole_.black_hole->background()),
                   -first_depth * kappa_);
    for (int attempt = 0; attempt < most_recentrings; ++attempt) {
      census_ = Census(label_);
      const Disc disc{.centre = centre,
                      .radius = kappa_ * (first_radius + label_.l),
                      .degree = first_degree(label_.l, 0)};
      if (!find(disc)) {
        break;
      }
      const Complex least_damped = census_.roots().front().omega;
      if (std::abs(least_damped - centre) < trusted_distance * kappa_) {
        for (int retry = 1; retry <= most_retries && std::ssize(census_.roots()) < waves_;
             ++retry) {
          take_rung(disc, disc.degree + retry * degrees_for_retry,
                    least_damped.imag() - depth_of_rung * kappa_);
        }
        return;
      }
      centre = least_damped + Complex(0, recentring * kappa_);
    }
    throw std::runtime_error(
        "no mode of this family and l is found at the origin of the parameters; if the theory is "
        "new, run `carillon check` on it");
  }

  /// A root that continues no ladder starts one. Its damping goes as n + 1/2, unless it is trapped
  /// and hardly damped.
  void start_ladders(std::vector<Ladder>& ladders) {
    placed_.resize(census_.roots().size());
    for (std::size_t k = 0; k < placed_.size(); ++k) {
      if (!placed_[k]) {
        const Complex omega = census_.roots()[k].omega;
        ladders.push_back({omega, std::max(-2 * omega.imag(), kappa_ / 2)});
        placed_[k] = true;
      }
    }
  }

  /// A root on the imaginary axis counts only if it fills a gap in the ladder. Others there are of
  /// another kind, such as those of gauge.
  void descend(Ladder& ladder, int rung) {
    const auto [last, spacing] = ladder;
    // From the axis itself, the search would be centred on the branch cut.
    Disc disc{.centre = {sign_ * std::max(sign_ * last.real(), least_centre * spacing),
                         last.imag() - next_depth * spacing},
              .radius = next_radius * spacing,
              .ceiling = last.imag() - label_radius(hole_),
              .degree = first_degree(label_.l, rung)};
    if (step_down(ladder, disc) || (find(disc) && step_down(ladder, disc))) {
      return;
    }
    disc.side = Side::on_axis;
    if (sign_ * last.real() <= nearest_to_axis * spacing && find(disc) && step_down(ladder, disc)) {
      return;
    }
    throw std::runtime_error(fmt::format(
        "overtone {} cannot be resolved at the origin of the parameters, where overtones are "
        "counted: it is lost in rounding or lies on the imaginary axis",
        std::ranges::count(placed_, true)));
  }

  /// Takes the free root nearest to where the ladder leads. False if none fits.
  bool step_down(Ladder& ladder, const Disc& disc) {
    const std::vector<NewtonResult>& roots = census_.roots();
    placed_.resize(roots.size());
    const auto miss = [&](std::size_t k) { return std::abs(roots[k].omega - disc.centre); };
    std::optional<std::size_t> best;
    for (std::size_t k = 0; k < roots.size(); ++k) {
      const double gap = (ladder.last.imag() - roots[k].omega.imag()) / ladder.spacing;
      const bool fits =
          disc.side == Side::on_axis ? std::abs(gap - 1) < evenness : gap <= widest_gap;
      if (!placed_[k] && fits && roots[k].omega.imag() < disc.ceiling &&
          miss(k) < (best ? miss(*best) : disc.radius + label_radius(hole_))) {
        best = k;
      }
    }
    if (best) {
      placed_[*best] = true;
      ladder = {roots[*best].omega, ladder.last.imag() - roots[*best].omega.imag()};
    }
    return best.has_value();
  }

  /// Searches at rising degrees until there is a new root. If there is none, the loop may enclose a
  /// singularity of the theory's own, and the plain route is tried. That then stays.
  bool find(const Disc& disc) {
    for (const bool plain : {is_plain_, true}) {
      hole_.route = route_for({}, disc.centre, kappa_);
      hole_.route.thickness = plain ? 0 : hole_.route.thickness;
      for (int retry = 0; retry <= most_retries + (plain ? 1 : 0); ++retry) {
        if (take_rung(disc, disc.degree + retry * degrees_for_retry)) {
          is_plain_ = plain;
          return true;
        }
      }
      if (plain || disc.ceiling < deepest_for_plain * -kappa_) {
        break;
      }
    }
    return false;
  }

  /// Counts the least damped new root of the disc, and those just below it, or down to `floor`.
  bool take_rung(const Disc& disc, int degree, std::optional<double> floor = {}) {
    std::vector<Census::Candidate> candidates =
        census_.candidates(hole_, disc.centre, disc.radius, degree);
    std::ranges::sort(candidates, {}, [](const Eigenpair& root) { return -root.omega.imag(); });
    for (const Census::Candidate& candidate : candidates) {
      const Complex omega = candidate.omega;
      if (sign_ * omega.real() >= -label_radius(hole_) && omega.imag() <= disc.ceiling &&
          omega.imag() > floor.value_or(omega.imag() - 1) &&
          census_.consider(hole_, candidate, degree,
                           [&](Complex root) { return objection(root, disc); })) {
        floor = floor.value_or(census_.roots().back().omega.imag() - depth_of_rung * kappa_);
      }
    }
    return floor.has_value();
  }

  [[nodiscard]] bool is_on_axis(Complex omega) const {
    return sign_ * omega.real() <= least_real_part * label_radius(hole_);
  }

  [[nodiscard]] std::string objection(Complex omega, const Disc& disc) const {
    if (disc.side == Side::off_axis && is_on_axis(omega)) {
      return "it lies on the imaginary axis, or past it";
    }
    if (disc.side == Side::on_axis &&
        (!is_on_axis(omega) || sign_ * omega.real() < -label_radius(hole_))) {
      return "it lies off the imaginary axis";
    }
    return omega.imag() < disc.ceiling ? "" : "it is counted already";
  }

  [[nodiscard]] ModeState state_of(const NewtonResult& root, const SolverOptions& options) const {
    if (is_on_axis(root.omega)) {
      throw std::runtime_error(fmt::format(
          "overtone {} lies on the imaginary axis at the origin of the parameters, near omega = "
          "{:.2f}i, as an algebraically special mode does. It meets its mirror image there, so "
          "its label cannot be carried on",
          label_.n, root.omega.imag()));
    }
    Hole hole = hole_;
    hole.route = route_for(options, root.omega, kappa_);
    hole.route.thickness = is_plain_ ? 0 : hole.route.thickness;
    return {hole, root, census_.gap_of(root, hole)};
  }

  ModeLabel label_;
  /// The number of polarisations, and so of ladders.
  int waves_;
  Hole hole_;
  double kappa_;
  double sign_;
  Census census_;
  /// For each root of the census, whether it is on a ladder.
  std::vector<bool> placed_;
  bool is_plain_ = false;
};

}  // namespace

ModeState mode_at_origin(const Theory& theory, const ModeProblem& problem,
                         const ParameterValues& origin) {
  Hole hole = hole_at_origin(theory, origin, {}, {problem.options.trace, mode_name(problem.label)});
  return OvertoneCount(problem.label, std::move(hole), polarisations(theory, problem.label, origin))
      .state(problem.options);
}

}  // namespace carillon
