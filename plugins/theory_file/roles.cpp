#include "roles.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace carillon::theory_file {
namespace {

void mark_effective(Document& document) {
  for (const auto& [name, at] : document.effective) {
    const auto parameter = std::ranges::find(document.parameters, name, &Parameter::name);
    // The host carries modes along the first parameter, and so must solve at its finite values.
    if (parameter == document.parameters.begin()) {
      throw Mistake(at, fmt::format("{} is the first parameter, which cannot be effective; remove "
                                    "the key, and ask for [shift]",
                                    name));
    }
    if (parameter->leading_power > 1) {
      throw Mistake(at, "an effective coupling acts at first order; remove leading_power");
    }
    parameter->leading_power = 1;
  }
}

void declare_branch(Document& document, const FieldEntry& field, const Word& by) {
  std::vector<Parameter>& parameters = document.parameters;
  const auto is_parameter = [&](const std::string& name) {
    return std::ranges::count(parameters, name, &Parameter::name) > 0;
  };
  if (document.metric || field.type == FieldType::vector) {
    throw Mistake(by.at, "scalarised_by is for a scalar, on a hole that is solved for");
  }
  if (parameters.back().type == ParameterType::choice) {
    throw Mistake(by.at, "only one field may have scalarised_by");
  }
  if (is_parameter("branch") || document.definitions.contains("branch") ||
      std::ranges::any_of(document.fields, [](const auto& f) { return f.name.text == "branch"; })) {
    throw Mistake(by.at, "scalarised_by declares the parameter branch; rename your own");
  }
  if (by.text == "spin" || !is_parameter(by.text) || document.effective.contains(by.text)) {
    throw Mistake(by.at, fmt::format("{} is no coupling of [parameters]; name the one that makes "
                                     "the bald hole unstable, which must not be effective",
                                     quote(by.text)));
  }
  parameters.push_back({.name = "branch",
                        .help = "which holes: those without the hair, or with it",
                        .type = ParameterType::choice,
                        .choices = {"bald", "scalarised"}});
}

}  // namespace

void assign_roles(Document& document) {
  mark_effective(document);
  for (const FieldEntry& field : document.fields) {
    if (field.scalarised_by) {
      declare_branch(document, field, *field.scalarised_by);
    }
  }
}

}  // namespace carillon::theory_file
