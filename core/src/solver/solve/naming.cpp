#include "carillon/plan/naming.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

namespace carillon {

std::string value_name(const Parameter& parameter, double value) {
  if (parameter.type == ParameterType::choice) {
    return parameter.choices.at(static_cast<std::size_t>(value));
  }
  return fmt::format("{}", value);
}

std::string point_name(const Description& description, const ParameterValues& point) {
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < description.parameters.size(); ++k) {
    const Parameter& parameter = description.parameters[k];
    if (k == 0 || point.at(k) != parameter.default_value) {
      parts.push_back(fmt::format("{} = {}", parameter.name, value_name(parameter, point.at(k))));
    }
  }
  return parts.empty() ? "the only point" : fmt::format("{}", fmt::join(parts, ", "));
}

std::string mode_name(const ModeLabel& label) {
  return fmt::format("(l, m, n) = ({}, {}, {}) {}", label.l, label.m, label.n, label.family);
}

std::string accepted_values(const Parameter& parameter) {
  if (parameter.type == ParameterType::choice) {
    return fmt::format("one of: {}", fmt::join(parameter.choices, ", "));
  }
  const Range& range = parameter.range;
  const std::string_view or_equal = range.open ? "" : "=";
  if (std::isfinite(range.lowest) && std::isfinite(range.highest)) {
    return fmt::format("{0} <{1} {2} <{1} {3}", range.lowest, or_equal, parameter.name,
                       range.highest);
  }
  if (std::isfinite(range.lowest)) {
    return fmt::format("{} >{} {}", parameter.name, or_equal, range.lowest);
  }
  if (std::isfinite(range.highest)) {
    return fmt::format("{} <{} {}", parameter.name, or_equal, range.highest);
  }
  return "any";
}

}  // namespace carillon
