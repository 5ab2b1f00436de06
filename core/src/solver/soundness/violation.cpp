#include "soundness/violation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "bases/radial_basis.hpp"
#include "soundness/specimen.hpp"

namespace carillon {
namespace {

/// A smaller residual may be rounding, and one below this share of the tolerance does no harm.
constexpr double rounding = 1e-9;
constexpr double harmless_share = 0.01;
/// A series' residual is its last coefficients times this for each derivative.
constexpr double growth_with_order = 100;

}  // namespace

std::string Violation::text() const {
  return fmt::format(
      "{} {}, by up to {:.1e}. Either the hole or an equation is mistyped, or "
      "this theory deforms the hole and it must be solved for",
      opening, check::listed(equations), size);
}

Violation violation_of(const Hole& hole, const Grid& grid, double allowed) {
  const auto* equations = hole.model->find<BackgroundEquations>();
  if (equations == nullptr || equations->names().empty()) {
    return {};
  }
  std::vector<Complex> values(equations->names().size() * grid.size());
  equations->evaluate(hole.values, hole.background.get(), grid, values, {});
  const std::vector<double> residuals = check::largest_of_each(values, grid.size());

  // An equation may be written with any overall factor, which its linearisation shows.
  const std::vector<std::string>& linear_names = hole.black_hole->equations().names();
  const std::vector<double> sizes = check::equation_sizes(hole.black_hole->equations(), grid);
  Violation violation;
  for (std::size_t e = 0; e < residuals.size(); ++e) {
    const std::string& name = equations->names()[e];
    const std::size_t same = std::ranges::find(linear_names, name) - linear_names.begin();
    const double residual =
        residuals[e] / (same < sizes.size() && sizes[same] > 0 ? sizes[same] : 1);
    violation.size = std::max(violation.size, residual);
    if (!(residual <= allowed)) {
      violation.equations.push_back(name);
    }
  }
  return violation;
}

int radial_order(const std::vector<Term>& terms) {
  int order = 0;
  for (const Term& term : terms) {
    order = std::max(order, term.derivative.r);
  }
  return order;
}

void require_solution(const Hole& hole, double tolerance) {
  const RadialBasis basis(hole.contour());
  const std::array heights{basis.height_at(0.37), basis.height_at(-0.11)};
  constexpr std::array latitudes{0.271, -0.743};
  const double truncation =
      hole.truncation *
      std::pow(growth_with_order, std::max(2, radial_order(hole.black_hole->equations().terms())));
  const Violation violation = violation_of(
      hole, {heights, latitudes}, std::max(rounding, harmless_share * tolerance) + truncation);
  if (!violation.equations.empty()) {
    throw NoSolution(violation.text());
  }
}

}  // namespace carillon
