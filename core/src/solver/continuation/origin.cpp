#include "continuation/origin.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <optional>

#include "continuation/error_model.hpp"
#include "newton/root_search.hpp"

namespace carillon {
namespace {

class OvertoneSearch {
 public:
  /// The user's contour and exponents are for the result; the count uses the default ones.
  OvertoneSearch(const ModeLabel& label, Hole hole) : problem_{label, {}}, hole_(std::move(hole)) {}

  /// The least damped true root near `centre` that is more damped than `ceiling`.
  std::optional<NewtonResult> least_damped(Complex centre, double radius, double ceiling,
                                           int degree) {
    hole_.angle = contour_angle({}, centre);
    const ModeSystem system =
        problem_.system(hole_, {degree, 0}, problem_.contour_scale(hole_), centre);
    constexpr int krylov_dimension = 30;
    std::vector<Eigenpair> candidates = candidate_roots(system, centre, radius, krylov_dimension);
    std::ranges::sort(candidates, {}, [](const Eigenpair& root) { return -root.omega.imag(); });

    const double near = label_radius(hole_);
    for (const Eigenpair& candidate : candidates) {
      if (candidate.omega.real() < 0 || candidate.omega.imag() > ceiling - near) {
        continue;
      }
      const NewtonResult first = polish(candidate, degree);
      if (!first.converged) {
        continue;
      }
      // A true root draws Newton's method back to it.
      const NewtonResult second = polish({first.omega + near / 25, first.expansion}, degree + 4);
      if (second.converged && std::abs(second.omega - first.omega) < near / 50 &&
          second.residual * second.sensitivity < near / 5 && rounding_error(second) < near / 20 &&
          second.omega.real() > near / 5 && second.omega.imag() < ceiling - near &&
          leading_family(hole_.model->field_set(), second.expansion) == problem_.label.family) {
        return first;
      }
    }
    return std::nullopt;
  }

  /// The same at rising degrees, until there is one.
  std::optional<NewtonResult> find(Complex centre, double radius, double ceiling, int degree) {
    std::optional<NewtonResult> root;
    for (int extra = 0; extra <= 18 && !root; extra += 6) {
      root = least_damped(centre, radius, ceiling, degree + extra);
    }
    return root;
  }

 private:
  [[nodiscard]] NewtonResult polish(const Eigenpair& start, int degree) const {
    return problem_.solve(hole_, {degree, 0}, start.expansion.scale, start,
                          1e-4 * label_radius(hole_));
  }

  ModeProblem problem_;
  Hole hole_;
};

// The surface gravity is the only scale at hand. Light circles a hole at a rate near it, which
// says where to centre the search; a root far from there is confirmed from nearer by.
NewtonResult fundamental(OvertoneSearch& search, const ModeLabel& label, double kappa) {
  constexpr double none = std::numeric_limits<double>::infinity();
  const int degree = 10 + label.l / 4;
  Complex centre = kappa * Complex(0.75 * label.l + 0.3, -0.3);
  for (int attempt = 0; attempt < 4; ++attempt) {
    const auto root = search.find(centre, kappa * (8 + label.l), none, degree);
    if (!root) {
      break;
    }
    if (std::abs(root->omega - centre) < kappa) {
      return *root;
    }
    centre = root->omega + Complex(0, kappa / 4);
  }
  throw std::runtime_error(
      "no mode of this family and l is found at the origin of the parameters; if the theory is "
      "new, run `carillon check` on it");
}

}  // namespace

ModeState mode_at_origin(const Theory& theory, const ModeProblem& problem,
                         const ParameterValues& origin) {
  Hole hole = hole_at_origin(theory, origin, 0);
  const double kappa = hole.horizon().surface_gravity;
  OvertoneSearch search(problem.label, hole);
  NewtonResult root = fundamental(search, problem.label, kappa);

  // Overtones are nearly evenly spaced, so a wide gap means that one was missed.
  double spacing = std::max(-2 * root.omega.imag(), kappa / 2);
  for (int n = 1; n <= problem.label.n; ++n) {
    const double ceiling = root.omega.imag();
    const auto next = search.find(root.omega - Complex(0, 0.9 * spacing), 1.2 * spacing, ceiling,
                                  12 + 4 * n + problem.label.l / 4);
    if (!next || ceiling - next->omega.imag() > 1.5 * spacing) {
      throw std::runtime_error(fmt::format(
          "overtone {} cannot be resolved at the origin of the parameters, where overtones are "
          "counted: it is lost in rounding or lies on the imaginary axis",
          n));
    }
    spacing = ceiling - next->omega.imag();
    root = *next;
  }

  hole.angle = contour_angle(problem.options, root.omega);
  return {hole, root};
}

}  // namespace carillon
