#include "continuation/origin.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <optional>

#include "carillon/plan/naming.hpp"
#include "continuation/error_model.hpp"
#include "discrete/metric_scales.hpp"
#include "newton/root_search.hpp"

namespace carillon {
namespace {

/// Room for the roots of one disc, and for the spurious ones among them.
constexpr int krylov_dimension = 30;

/// The degree of the first search for overtone n of multipole l, and how it grows if that fails.
int first_degree(int l, int n) { return 10 + 7 * n / 2 + l / 4; }
constexpr int degrees_for_retry = 6;
constexpr int most_retries = 2;

/// In surface gravities: below this, rounding hides the modes from the plain route.
constexpr double deepest_for_plain = 4;

// A candidate is confirmed by a finer solve, from a displaced start. All are in label radii.
constexpr int confirming_degrees = 4;
constexpr double displacement = 0.04;
/// It must return to within this.
constexpr double largest_change = 0.02;
/// What the residual leaves open, and rounding, must stay below these.
constexpr double most_left_open = 0.2;
constexpr double most_rounding = 0.05;
/// A root closer to the imaginary axis cannot be told from its mirror image.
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
/// A root on the imaginary axis must follow one this near the axis, and keep the spacing to this.
constexpr double nearest_to_axis = 0.5;
constexpr double evenness = 0.25;
/// The least real part of the centre.
constexpr double least_centre = 0.2;

/// Where a root is sought: off the imaginary axis, or else on it or just past it.
enum class Side { off_axis, on_axis };

class OvertoneSearch {
 public:
  /// The user's contour and exponents are for the result; the count uses the default ones.
  OvertoneSearch(const ModeLabel& label, Hole hole) : problem_{label, {}}, hole_(std::move(hole)) {}

  /// The least damped true root near `centre` that is more damped than `ceiling`, at rising degrees
  /// until there is one. If there is none, the loop may enclose a singularity of the theory's own,
  /// and the plain route is tried. That then stays.
  std::optional<NewtonResult> find(Complex centre, double radius, double ceiling, int degree,
                                   Side side = Side::off_axis) {
    side_ = side;
    for (const bool plain : {is_plain_, true}) {
      hole_.route = route_for({}, centre, hole_.horizon().surface_gravity);
      hole_.route.thickness = plain ? 0 : hole_.route.thickness;
      for (int retry = 0; retry <= most_retries + (plain ? 1 : 0); ++retry) {
        if (auto root = least_damped(centre, radius, ceiling, degree + retry * degrees_for_retry)) {
          is_plain_ = plain;
          return root;
        }
      }
      if (plain || ceiling < deepest_for_plain * -hole_.horizon().surface_gravity) {
        break;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] bool is_plain() const { return is_plain_; }

 private:
  std::optional<NewtonResult> least_damped(Complex centre, double radius, double ceiling,
                                           int degree) {
    const ModeSystem system = problem_.system(hole_, {degree, 0}, problem_.contour(hole_), centre);
    std::vector<Eigenpair> candidates = candidate_roots(system, centre, radius, krylov_dimension);
    std::ranges::sort(candidates, {}, [](const Eigenpair& root) { return -root.omega.imag(); });

    for (const Eigenpair& candidate : candidates) {
      if (candidate.omega.real() < -label_radius(hole_) ||
          candidate.omega.imag() > ceiling - label_radius(hole_)) {
        continue;
      }
      const NewtonResult root = polish(candidate, degree);
      trace(hole_, "count", root, root.converged ? "a candidate" : "dropped: no root");
      if (root.converged && is_confirmed(root, ceiling)) {
        return root;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] NewtonResult polish(const Eigenpair& start, int degree) const {
    return problem_.solve(hole_, {degree, 0}, start.expansion.contour, start,
                          rough_precision * label_radius(hole_));
  }

  /// A true root draws Newton's method back to it.
  [[nodiscard]] bool is_confirmed(const NewtonResult& root, double ceiling) const {
    const NewtonResult finer =
        polish({root.omega + displacement * label_radius(hole_), root.expansion},
               root.record.resolution.radial_degree + confirming_degrees);
    const std::string doubt = doubt_about(root, finer, ceiling);
    trace(hole_, "count", finer, doubt.empty() ? "confirmed" : "dropped: " + doubt);
    return doubt.empty();
  }

  [[nodiscard]] std::string doubt_about(const NewtonResult& root, const NewtonResult& finer,
                                        double ceiling) const {
    const double radius = label_radius(hole_);
    if (!finer.converged || !(std::abs(finer.omega - root.omega) < largest_change * radius)) {
      return "it moves with the resolution";
    }
    if (finer.residual * finer.sensitivity >= most_left_open * radius) {
      return "its residual is too large";
    }
    if (rounding_error(finer) >= most_rounding * radius) {
      return "rounding hides it";
    }
    if (side_ == Side::off_axis && finer.omega.real() <= least_real_part * radius) {
      return "it lies on the imaginary axis, or past it";
    }
    if (side_ == Side::on_axis &&
        (finer.omega.real() > least_real_part * radius || finer.omega.real() < -radius)) {
      return "it lies off the imaginary axis";
    }
    if (finer.omega.imag() >= ceiling - radius) {
      return "it is counted already";
    }
    return leading_family(hole_.model->field_set(), finer.expansion) == problem_.label.family
               ? ""
               : "it is of another family";
  }

  ModeProblem problem_;
  Hole hole_;
  Side side_ = Side::off_axis;
  bool is_plain_ = false;
};

// A mode of high l rings at l + 1/2 times the frequency of the light ring, and that is a fair
// centre at any l. A root far from there is confirmed from nearer by.
NewtonResult fundamental(OvertoneSearch& search, const ModeLabel& label, const Hole& hole) {
  constexpr double none = std::numeric_limits<double>::infinity();
  const double kappa = hole.horizon().surface_gravity;
  Complex centre((label.l + 0.5) * slowest_light_ring(hole.black_hole->background()),
                 -first_depth * kappa);
  for (int attempt = 0; attempt < most_recentrings; ++attempt) {
    const auto root =
        search.find(centre, kappa * (first_radius + label.l), none, first_degree(label.l, 0));
    if (!root) {
      break;
    }
    if (std::abs(root->omega - centre) < trusted_distance * kappa) {
      return *root;
    }
    centre = root->omega + Complex(0, recentring * kappa);
  }
  throw std::runtime_error(
      "no mode of this family and l is found at the origin of the parameters; if the theory is "
      "new, run `carillon check` on it");
}

/// A root on the imaginary axis counts only if it fills a gap in the ladder. Others there are of
/// another kind, such as those of gauge.
NewtonResult next_overtone(OvertoneSearch& search, const ModeLabel& label, int n, Complex last,
                           double spacing) {
  // From the axis itself, the search would be centred on the branch cut.
  const Complex centre(std::max(last.real(), least_centre * spacing),
                       last.imag() - next_depth * spacing);
  for (const Side side : {Side::off_axis, Side::on_axis}) {
    if (side == Side::on_axis && last.real() > nearest_to_axis * spacing) {
      break;
    }
    const auto root =
        search.find(centre, next_radius * spacing, last.imag(), first_degree(label.l, n), side);
    const double gap = root ? (last.imag() - root->omega.imag()) / spacing : 0;
    if (root && gap <= widest_gap && (side == Side::off_axis || std::abs(gap - 1) < evenness)) {
      if (side == Side::on_axis && n == label.n) {
        throw std::runtime_error(fmt::format(
            "overtone {} lies on the imaginary axis at the origin of the parameters, near omega = "
            "{:.2f}i, as an algebraically special mode does. It meets its mirror image there, so "
            "its label cannot be carried on",
            n, root->omega.imag()));
      }
      return *root;
    }
  }
  throw std::runtime_error(fmt::format(
      "overtone {} cannot be resolved at the origin of the parameters, where overtones are "
      "counted: it is lost in rounding or lies on the imaginary axis",
      n));
}

}  // namespace

ModeState mode_at_origin(const Theory& theory, const ModeProblem& problem,
                         const ParameterValues& origin) {
  Hole hole = hole_at_origin(theory, origin, {}, {problem.options.trace, mode_name(problem.label)});
  const double kappa = hole.horizon().surface_gravity;
  OvertoneSearch search(problem.label, hole);
  NewtonResult root = fundamental(search, problem.label, hole);

  // The damping goes as n + 1/2, unless the fundamental is trapped and hardly damped.
  double spacing = std::max(-2 * root.omega.imag(), kappa / 2);
  for (int n = 1; n <= problem.label.n; ++n) {
    const Complex last = root.omega;
    root = next_overtone(search, problem.label, n, last, spacing);
    spacing = last.imag() - root.omega.imag();
  }

  hole.route = route_for(problem.options, root.omega, kappa);
  hole.route.thickness = search.is_plain() ? 0 : hole.route.thickness;
  return {hole, root};
}

}  // namespace carillon
