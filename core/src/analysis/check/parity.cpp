// Do the equations have the symmetry under chi -> -chi that the fields' parities promise?
//
// A term changes sign once if its coefficient is odd, once for each d_chi, and once if its field is
// axial. The symmetry holds if all the terms of each equation change alike.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "check/checks.hpp"

namespace carillon::check {
namespace {

/// The even or the odd part of a term.
struct Part {
  int equation;
  int field;
  bool changes_sign;
};

std::vector<Part> nonzero_parts(const Specimen& specimen) {
  const LinearizedEquations& equations = specimen.hole().equations();
  const Grid grid = Specimen::probe();
  const std::vector<Complex> values = coefficients_on(equations, grid);
  const std::vector<double> sizes = equation_sizes(equations);
  std::vector<Part> parts;
  for (std::size_t north = 0; north < values.size(); north += 2) {
    const Term& term = equations.terms()[north / grid.size()];
    const int flips =
        term.derivative.chi + (specimen.fields()[term.field].parity == Parity::axial ? 1 : 0);
    for (const int odd : {0, 1}) {
      const Complex part = values[north] + (1.0 - 2 * odd) * values[north + 1];
      if (std::abs(part) > specimen.noise() * sizes[term.equation]) {
        parts.push_back({term.equation, term.field, (flips + odd) % 2 == 1});
      }
    }
  }
  return parts;
}

/// The first equation whose parts disagree, with the parity of the fields `reversed` turned over.
template <class Predicate>
std::optional<int> asymmetric_equation(const std::vector<Part>& parts, const Predicate& reversed) {
  std::map<int, bool> signs;
  for (const Part& part : parts) {
    const bool sign = part.changes_sign != reversed(part.field);
    if (signs.emplace(part.equation, sign).first->second != sign) {
      return part.equation;
    }
  }
  return std::nullopt;
}

}  // namespace

Outcome parity(const Specimen& specimen) {
  const std::vector<Part> parts = nonzero_parts(specimen);
  const std::optional<int> broken = asymmetric_equation(parts, [](int) { return false; });
  if (!specimen.model().field_set().has_equatorial_parity()) {
    return passed(broken ? "it is broken, as declared"
                         : "it is declared broken but holds here, which only costs time");
  }
  if (!broken) {
    return passed("every field has the parity declared");
  }

  const std::string& equation = specimen.hole().equations().names()[*broken];
  const std::vector<Field>& fields = specimen.fields();
  for (int k = 0; k < std::ssize(fields); ++k) {
    if (!asymmetric_equation(parts, [&](int field) { return field == k; })) {
      const bool polar = fields[k].parity == Parity::polar;
      return failed(fmt::format("{} is declared {}, but in {} it behaves as {}", fields[k].name,
                                polar ? "polar" : "axial", equation, polar ? "axial" : "polar"));
    }
  }
  for (const Family& family : specimen.theory().description().families) {
    if (!asymmetric_equation(parts, [&](int k) { return fields[k].family == family.name; })) {
      return failed(
          fmt::format("in {}, the fields of \"{}\" have the parity opposite to that "
                      "declared",
                      equation, family.name));
    }
  }
  return failed(fmt::format(
      "{} is not symmetric about the equator with these parities. If the theory or its hole mixes "
      "them, declare so with break_parity",
      equation));
}

}  // namespace carillon::check
