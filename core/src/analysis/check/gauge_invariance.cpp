// Does a pure-gauge perturbation solve the linearised equations?
#include <fmt/format.h>

#include <algorithm>

#include "check/checks.hpp"

namespace carillon::check {
namespace {

void add_once(std::vector<std::string>& names, const std::string& name) {
  if (std::ranges::find(names, name) == names.end()) {
    names.push_back(name);
  }
}

}  // namespace

Outcome gauge_invariance(const Specimen& specimen) {
  const auto* gauge = specimen.hole().find<GaugeTransformations>();
  if (gauge == nullptr) {
    return skipped("the plugin does not give its gauge transformations");
  }
  const LinearizedEquations& response = gauge->response();
  const Grid grid = Specimen::probe();
  const std::vector<double> changes = largest_of_each(coefficients_on(response, grid), grid.size());
  const std::vector<double> sizes = equation_sizes(specimen.hole().equations());

  std::vector<std::string> equations;
  std::vector<std::string> generators;
  double worst = 0;
  for (std::size_t k = 0; k < changes.size(); ++k) {
    const Term& term = response.terms()[k];
    const double size = sizes.at(term.equation);
    const double change = changes[k] / (size > 0 ? size : 1);
    worst = std::max(worst, change);
    // The response holds one more derivative of the background than the equations do.
    if (!(change <= 100 * specimen.noise())) {
      add_once(equations, response.names().at(term.equation));
      add_once(generators, gauge->generators().at(term.field));
    }
  }
  if (equations.empty()) {
    return passed(fmt::format("pure gauge solves the equations to {:.0e}", worst));
  }
  return failed(fmt::format(
      "a gauge transformation with {} changes {}, by up to {:.1e}. Some term is not covariant: "
      "look for partial in place of nabla, for a background in place of the whole field, for a "
      "bare coordinate, or for a potential outside its field strength",
      listed(generators), listed(equations), worst));
}

}  // namespace carillon::check
