#include "continuation/mixing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "discrete/expansions.hpp"
#include "newton/root_search.hpp"

namespace carillon {
namespace {

using Shares = std::map<std::string, double>;

Shares family_shares(const FieldSet& field_set, const Expansion& expansion) {
  const Expansion near = near_zone(expansion);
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
                                     Complex scale, Complex omega) {
  const double reach = label_radius(hole) / 4;
  const Complex centre = omega + Complex(0, reach / 4);
  const ModeSystem system = problem.system(hole, {degree, 0}, scale, centre);
  constexpr int krylov_dimension = 20;
  std::vector<NewtonResult> roots;
  for (const Eigenpair& candidate : candidate_roots(system, centre, reach, krylov_dimension)) {
    const NewtonResult root = solve_by_newton(system, candidate, {.reach = reach});
    const auto is_same = [&](const NewtonResult& other) {
      return problem.misalignment(root.expansion, other.expansion) < 0.01;
    };
    if (root.converged && std::ranges::none_of(roots, is_same)) {
      roots.push_back(root);
    }
  }
  std::ranges::sort(roots, {}, [&](const Eigenpair& root) { return std::abs(root.omega - omega); });
  return roots;
}

}  // namespace

std::optional<Mixture> labelled_mixture(const ModeProblem& problem, const NewtonResult& unmixed,
                                        const Hole& hole, Complex scale) {
  const std::vector<NewtonResult> roots =
      roots_near(problem, hole, unmixed.record.resolution.radial_degree + 8, scale, unmixed.omega);
  if (roots.empty()) {
    return std::nullopt;
  }
  const std::string& own = problem.label.family;
  Shares first = family_shares(hole.model->field_set(), roots[0].expansion);
  if (roots.size() == 1) {
    constexpr double nearly_pure = 0.9;
    return first[own] > nearly_pure
               ? std::optional(Mixture{roots[0], std::numeric_limits<double>::infinity()})
               : std::nullopt;
  }

  Shares second = family_shares(hole.model->field_set(), roots[1].expansion);
  const std::string twin = std::ranges::max_element(first, {}, [&](const auto& entry) {
                             return entry.first == own ? -1 : entry.second + second[entry.first];
                           })->first;
  const double odds = first[own] * second[twin] / (first[twin] * second[own]);
  if (!(std::abs(std::log(odds)) > 0.01)) {
    throw std::runtime_error("the families " + own + " and " + twin +
                             " mix evenly here, so neither mode can take the label");
  }
  return Mixture{roots[odds > 1 ? 0 : 1], std::abs(roots[0].omega - roots[1].omega)};
}

}  // namespace carillon
