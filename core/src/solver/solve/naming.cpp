#include "carillon/plan/naming.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

namespace carillon {

std::string value_name(const Parameter& parameter, double value) {
  if (parameter.type == ParameterType::choice) {
    return parameter.choices.at(static_cast<std::size_t>(value));
  }
  return fmt::format("{}", value);
}

ParameterValues completed(const Description& description, ParameterValues point) {
  const std::vector<Parameter>& all = description.parameters;
  const auto missing = std::span(all).subspan(std::min(point.size(), all.size()));
  if (std::ranges::count(missing, ParameterType::choice, &Parameter::type) == std::ssize(missing)) {
    for (const Parameter& parameter : missing) {
      point.push_back(parameter.default_value);
    }
  }
  return point;
}

std::string point_name(const Description& description, const ParameterValues& point) {
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < std::min(description.parameters.size(), point.size()); ++k) {
    const Parameter& parameter = description.parameters[k];
    if (k == 0 || point.at(k) != parameter.default_value) {
      parts.push_back(fmt::format("{} = {}", parameter.name, value_name(parameter, point.at(k))));
    }
  }
  return parts.empty() ? "the only point" : fmt::format("{}", fmt::join(parts, ", "));
}

std::string mode_name(const ModeLabel& label) { return "(l, m, n) = " + short_name(label); }

std::string short_name(const ModeLabel& label) {
  std::string name = fmt::format("({}, {}, {}) {}", label.l, label.m, label.n, label.family);
  return label.kind == ModeKind::quasinormal ? name
                                             : fmt::format("{} {}", name, kind_name(label.kind));
}

std::string trace_line(const Description& description, const TraceEvent& event) {
  const auto [scale, thickness, stretch] = event.contour;
  std::string line = fmt::format("{} | {} | {} | degree {}, width {} | L {:.3g} at {:.0f} degrees",
                                 event.subject, event.stage, point_name(description, event.point),
                                 event.resolution.radial_degree, event.resolution.angular_width,
                                 std::abs(scale), std::arg(scale) * 180 / std::numbers::pi);
  line += thickness > 0 ? fmt::format(", loop {:.2f}", thickness) : "";
  line += stretch != 0.0 ? fmt::format(", stretch {:.1f}", stretch.real()) : "";
  if (event.omega) {
    line += fmt::format(" | omega {:.12f}{:+.12f}i, residual {:.1e}, sensitivity {:.1e}",
                        event.omega->real(), event.omega->imag(), event.residual,
                        event.sensitivity.value_or(0));
  } else {
    line += fmt::format(" | truncation {:.1e}", event.residual);
  }
  return line + " | " + event.decision;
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
