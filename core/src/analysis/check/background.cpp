// Does the stationary hole solve the nonlinear field equations?
#include <fmt/format.h>

#include <algorithm>

#include "check/checks.hpp"

namespace carillon::check {

Outcome background(const Specimen& specimen) {
  const auto* equations = specimen.model().find<BackgroundEquations>();
  if (equations == nullptr) {
    return skipped("the plugin does not give its nonlinear equations");
  }
  const Grid grid = Specimen::probe();
  std::vector<Complex> values(equations->names().size() * grid.size());
  equations->evaluate(specimen.values(), specimen.solution(), grid, values, {});
  const std::vector<double> residuals = largest_of_each(values, grid.size());

  // An equation may be written with any overall factor, which its linearisation shows.
  const std::vector<std::string>& linear_names = specimen.hole().equations().names();
  const std::vector<double> sizes = equation_sizes(specimen.hole().equations());
  std::vector<std::string> violated;
  double worst = 0;
  for (std::size_t e = 0; e < residuals.size(); ++e) {
    const std::string& name = equations->names()[e];
    const std::size_t same = std::ranges::find(linear_names, name) - linear_names.begin();
    const double residual =
        residuals[e] / (same < sizes.size() && sizes[same] > 0 ? sizes[same] : 1);
    worst = std::max(worst, residual);
    if (!(residual <= specimen.noise())) {
      violated.push_back(name);
    }
  }
  if (violated.empty()) {
    return passed(fmt::format("it solves the field equations to {:.0e}", worst));
  }
  return failed(fmt::format(
      "the background violates {}, by up to {:.1e}. Either the hole or an equation is mistyped, or "
      "this theory deforms the hole and it must be solved for",
      listed(violated), worst));
}

}  // namespace carillon::check
