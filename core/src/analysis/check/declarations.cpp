// Do the description, the fields and the terms of the equations agree with each other?
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "check/checks.hpp"

namespace carillon::check {
namespace {

std::string fields_fault(const Description& description, const std::vector<Field>& fields) {
  for (const Field& field : fields) {
    if (std::ranges::count(fields, field.name, &Field::name) > 1) {
      return fmt::format("two fields are named {}", field.name);
    }
    if (!field.family.empty() &&
        std::ranges::count(description.families, field.family, &Family::name) == 0) {
      return fmt::format("the field {} carries the family \"{}\", which is not declared",
                         field.name, field.family);
    }
  }
  for (const Family& family : description.families) {
    const auto carries = [&](const Field& field) {
      return field.family == family.name && field.lowest_multipole <= family.lowest_l;
    };
    if (std::ranges::none_of(fields, carries)) {
      return fmt::format("no field carries the family \"{}\" at its lowest multipole, l = {}",
                         family.name, family.lowest_l);
    }
  }
  return {};
}

std::string terms_fault(const LinearizedEquations& equations, const std::vector<Field>& fields) {
  const std::vector<Term>& terms = equations.terms();
  for (std::size_t k = 0; k < terms.size(); ++k) {
    const auto& [equation, field, d] = terms[k];
    if (equation < 0 || equation >= std::ssize(equations.names()) || field < 0 ||
        field >= std::ssize(fields) || std::min({d.t, d.r, d.chi, d.phi}) < 0) {
      return fmt::format("term {} has an equation, a field or a derivative that does not exist", k);
    }
  }
  for (int k = 0; k < std::ssize(fields); ++k) {
    if (std::ranges::count(terms, k, &Term::field) == 0) {
      return fmt::format("the field {} appears in no linearised equation; is its own missing?",
                         fields[k].name);
    }
  }
  return {};
}

std::string quantities_fault(const Description& description, const std::vector<double>& values) {
  if (values.size() != description.quantities.size()) {
    return fmt::format("{} quantities are declared, and the hole gives {}",
                       description.quantities.size(), values.size());
  }
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (!std::isfinite(values[k])) {
      return fmt::format("the quantity {} is not finite", description.quantities[k]);
    }
  }
  return {};
}

}  // namespace

Outcome declarations(const Specimen& specimen) {
  const Description& description = specimen.theory().description();
  const LinearizedEquations& equations = specimen.hole().equations();
  for (const std::string& fault :
       {fields_fault(description, specimen.fields()), terms_fault(equations, specimen.fields()),
        quantities_fault(description, specimen.hole().background().quantities())}) {
    if (!fault.empty()) {
      return failed(fault);
    }
  }
  return passed(fmt::format("fields: {}, equations: {}, terms: {}", specimen.fields().size(),
                            equations.names().size(), equations.terms().size()));
}

}  // namespace carillon::check
