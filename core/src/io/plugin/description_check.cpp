#include "carillon/plugin/description_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <set>
#include <string_view>

#include "text/printable.hpp"

namespace carillon {
namespace {

/// Parameters and quantities become columns beside these.
constexpr auto reserved_columns = std::to_array<std::string_view>({"theory",
                                                                   "l",
                                                                   "m",
                                                                   "n",
                                                                   "family",
                                                                   "re_omega",
                                                                   "im_omega",
                                                                   "error",
                                                                   "re_shift",
                                                                   "im_shift",
                                                                   "shift_error",
                                                                   "frequency_hz",
                                                                   "damping_time_s",
                                                                   "quality_factor",
                                                                   "leading_l",
                                                                   "leading_family",
                                                                   "stability",
                                                                   "residual",
                                                                   "status",
                                                                   "message"});

/// Names become keys, columns and parts of file names, so they stay plain.
bool is_plain_name(std::string_view name) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '-';
  };
  return !name.empty() && name.front() != '-' && std::ranges::all_of(name, is_plain);
}

/// Adds the name to `taken`.
std::string name_fault(std::string_view kind, const std::string& name,
                       std::set<std::string_view>& taken) {
  if (!is_plain_name(name)) {
    return fmt::format("the {} name \"{}\" must be made of letters, digits and underscores", kind,
                       excerpt(name));
  }
  if (!taken.insert(name).second) {
    return fmt::format("the {} name \"{}\" is already taken; choose another", kind, name);
  }
  return {};
}

std::string choice_fault(const Parameter& parameter) {
  const std::set<std::string_view> distinct(parameter.choices.begin(), parameter.choices.end());
  if (distinct.empty()) {
    return "has no choices";
  }
  if (distinct.size() != parameter.choices.size() || distinct.contains("")) {
    return "has an empty or a repeated choice";
  }
  if (parameter.default_value < 0 ||
      parameter.default_value >= static_cast<double>(distinct.size())) {
    return "has a default that is not the index of a choice";
  }
  return {};
}

std::string value_fault(const Parameter& parameter) {
  const bool real = parameter.type == ParameterType::real;
  if (!real && parameter.type != ParameterType::integer &&
      parameter.type != ParameterType::choice) {
    return "has an unknown type";
  }
  if (!std::isfinite(parameter.default_value) || !std::isfinite(parameter.origin)) {
    return "has a default or an origin that is not finite";
  }
  if (!real && parameter.default_value != std::round(parameter.default_value)) {
    return "has a default that is not a whole number";
  }
  if (parameter.leading_power < 0 || (!real && parameter.leading_power != 0)) {
    return "has a leading power that is negative, or on a parameter that is not real";
  }
  if (parameter.type == ParameterType::choice) {
    return choice_fault(parameter);
  }
  if (!parameter.range.contains(parameter.default_value)) {
    return "has a default outside its range";
  }
  if (real &&
      (parameter.origin < parameter.range.lowest || parameter.origin > parameter.range.highest)) {
    return "has an origin outside its range";
  }
  return {};
}

std::string columns_fault(const Description& description) {
  std::set<std::string_view> columns(reserved_columns.begin(), reserved_columns.end());
  for (const Parameter& parameter : description.parameters) {
    if (std::string fault = name_fault("parameter", parameter.name, columns); !fault.empty()) {
      return fault;
    }
    if (const std::string fault = value_fault(parameter); !fault.empty()) {
      return fmt::format("the parameter \"{}\" {}", parameter.name, fault);
    }
  }
  for (const std::string& quantity : description.quantities) {
    if (std::string fault = name_fault("quantity", quantity, columns); !fault.empty()) {
      return fault;
    }
  }
  return {};
}

std::string families_fault(const Description& description) {
  if (description.families.empty()) {
    return "it declares no family of modes";
  }
  std::set<std::string_view> names;
  for (const Family& family : description.families) {
    if (std::string fault = name_fault("family", family.name, names); !fault.empty()) {
      return fault;
    }
    if (family.lowest_l < 0) {
      return fmt::format("the family \"{}\" has a negative lowest l", family.name);
    }
  }
  return {};
}

}  // namespace

std::string description_fault(const Description& description) {
  std::set<std::string_view> none;
  std::string fault = name_fault("theory", description.name, none);
  if (fault.empty()) {
    fault = columns_fault(description);
  }
  return fault.empty() ? families_fault(description) : fault;
}

}  // namespace carillon
