#include "continuation/mixing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "discrete/contour_series.hpp"
#include "newton/root_search.hpp"

namespace carillon {
namespace {

/// The twins are sought within this share of the label's radius.
constexpr double reach_in_radii = 0.25;
/// The search is centred this share of its reach above them, since it is singular on a root.
constexpr double centre_offset = 0.25;
/// Room for the two twins, and for the spurious roots around them.
constexpr int krylov_dimension = 20;
/// The twins are close, so they need more degrees than the origin's solve had.
constexpr int extra_degrees = 8;
/// Two roots with a smaller misalignment are one.
constexpr double same_root = 0.01;
/// A root with no twin must have this share of its power in the label's family.
constexpr double nearly_pure = 0.9;
/// The least logarithm of the odds that tells two mixtures apart, above the solves' errors.
constexpr double least_log_odds = 0.01;

using Shares = std::map<std::string, double>;

Shares family_shares(const FieldSet& field_set, const ContourSeries& expansion) {
  const ContourSeries near = near_zone(expansion);
  const double total = std::abs(inner_product(near, near));
  Shares shares;
  for (int k = 0; k < std::ssize(field_set.fields()); ++k) {
    shares[field_set.fields()[k].family] +=
        power_of(near, [k](const RadialSeries& series) { return series.field == k; }) / total;
  }
  return shares;
}

/// The distinct roots close to `omega`, nearest first.
std::vector<NewtonResult> roots_near(const ModeProblem& problem, const Hole& hole, int degree,
                                     const Contour& contour, Complex omega) {
  const double reach = reach_in_radii * label_radius(hole);
  const Complex centre = omega + Complex(0, centre_offset * reach);
  const ModeSystem system = problem.system(hole, {degree, 0}, contour, centre);
  std::vector<NewtonResult> roots;
  for (const Eigenpair& candidate : candidate_roots(system, centre, reach, krylov_dimension)) {
    const NewtonResult root = solve_by_newton(system, candidate, {.reach = reach});
    const auto is_same = [&](const NewtonResult& other) {
      return problem.misalignment(root.expansion, other.expansion) < same_root;
    };
    const bool is_new = root.converged && std::ranges::none_of(roots, is_same);
    trace(hole, "follow", root, is_new ? "a mixture of two families" : "dropped: no new mixture");
    if (is_new) {
      roots.push_back(root);
    }
  }
  std::ranges::sort(roots, {}, [&](const Eigenpair& root) { return std::abs(root.omega - omega); });
  return roots;
}

}  // namespace

std::optional<Mixture> labelled_mixture(const ModeProblem& problem, const NewtonResult& unmixed,
                                        const Hole& hole, const Contour& contour) {
  const std::vector<NewtonResult> roots =
      roots_near(problem, hole, unmixed.record.resolution.radial_degree + extra_degrees, contour,
                 unmixed.omega);
  if (roots.empty()) {
    return std::nullopt;
  }
  const std::string& own = problem.label.family;
  Shares first = family_shares(hole.model->field_set(), roots[0].expansion);
  if (roots.size() == 1) {
    return first[own] > nearly_pure
               ? std::optional(Mixture{roots[0], std::numeric_limits<double>::infinity()})
               : std::nullopt;
  }

  Shares second = family_shares(hole.model->field_set(), roots[1].expansion);
  const std::string twin = std::ranges::max_element(first, {}, [&](const auto& entry) {
                             return entry.first == own ? -1 : entry.second + second[entry.first];
                           })->first;
  const double odds = first[own] * second[twin] / (first[twin] * second[own]);
  if (!(std::abs(std::log(odds)) > least_log_odds)) {
    throw std::runtime_error("the families " + own + " and " + twin +
                             " mix evenly here, so neither mode can take the label");
  }
  return Mixture{roots[odds > 1 ? 0 : 1], std::abs(roots[0].omega - roots[1].omega)};
}

}  // namespace carillon
