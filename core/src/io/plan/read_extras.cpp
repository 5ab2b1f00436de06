// The sections that add to a run's results: [shift], [units], [fit], [fields] and [diagnostics].
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "carillon/plan/read_plan.hpp"
#include "plan/complex_value.hpp"
#include "plan/sections.hpp"
#include "plan/sequence.hpp"
#include "solve/refusals.hpp"

namespace carillon {
namespace {

std::size_t read_parameter_name(const Value& value, const Description& description) {
  std::vector<std::string> names;
  names.reserve(description.parameters.size());
  for (const Parameter& parameter : description.parameters) {
    names.push_back(parameter.name);
  }
  return value.as_one_of(names, "parameter", "parameters");
}

std::size_t distinct_values(const Plan& plan, std::size_t parameter) {
  std::set<double> values;
  for (const ParameterValues& point : plan.grid) {
    values.insert(point[parameter]);
  }
  return values.size();
}

std::size_t fit_parameter(const Value& section, const Plan& plan) {
  const std::vector<Parameter>& parameters = plan.theory->description().parameters;
  if (const Value* named = section.find("parameter")) {
    const std::size_t index = read_parameter_name(*named, plan.theory->description());
    if (parameters[index].type != ParameterType::real) {
      named->refuse(fmt::format("\"{}\" is not a real parameter; name one that is", named->text));
    }
    return index;
  }
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    if (parameters[index].type == ParameterType::real && distinct_values(plan, index) > 1) {
      return index;
    }
  }
  section.refuse("no real parameter varies, so there is nothing to fit; give one a range");
}

}  // namespace

void read_shift(const Value& section, Plan& plan) {
  const Description& description = plan.theory->description();
  const std::vector<std::string> shifting = shifting_parameters(description);
  if (shifting.empty()) {
    section.refuse(shift_refusal(description, 0));
  }
  const Value& named = section.require("parameter", fmt::format("\"{}\"", shifting.back()));
  ShiftRequest request{.parameter = read_parameter_name(named, description)};
  named.refuse_if(shift_refusal(description, request.parameter));
  if (const Value* tolerance = section.find("tolerance")) {
    request.tolerance = read_tolerance(*tolerance);
  }
  for (const ModeRequest& mode : plan.modes) {
    section.refuse_if(shifted_kind_refusal(mode.label.kind));
  }
  plan.shift = request;
}

void read_units(const Value& section, Plan& plan) {
  PhysicalUnits units{.solar_masses = section.require("solar_masses", "62").as_positive()};
  if (const Value* redshift = section.find("redshift")) {
    units.redshift = redshift->as_real();
    if (units.redshift < 0) {
      redshift->refuse(redshift->text + " is out of range; keep to redshift >= 0");
    }
  }
  plan.units = units;
}

void read_fit(const Value& section, Plan& plan) {
  FitRequest request{.parameter = fit_parameter(section, plan)};
  const Value* degree = section.find("degree");
  if (degree != nullptr) {
    request.degree = degree->as_integer(0, limits::fit_degree);
  }
  // The two ends, and one point to leave out, are the least from which an error follows.
  const std::size_t needed = std::max(request.degree.value_or(0) + 2, 3);
  const std::size_t given = distinct_values(plan, request.parameter);
  if (given < needed) {
    (degree == nullptr ? section : *degree)
        .refuse(fmt::format("this fit needs {} values of {}, and the grid has {}; add more", needed,
                            plan.theory->description().parameters[request.parameter].name, given));
  }
  plan.fit = request;
}

void read_fields(const Value& section, Plan& plan) {
  const Value* height = section.find("height");
  if (height != nullptr && section.find("r") != nullptr) {
    height->refuse("give r or height, not both; remove one");
  }
  FieldRequest request{.from_horizon = height != nullptr};
  const Value& radii =
      height != nullptr ? *height : section.require("r", "{ from = 2.5, to = 50.0, points = 100 }");
  for (const Value& radius : read_real_sequence(radii, plan.warnings)) {
    request.r.push_back(radius.as_positive());
  }
  if (const Value* latitudes = section.find("chi")) {
    for (const Value& chi : read_real_sequence(*latitudes, plan.warnings)) {
      request.chi.push_back(chi.as_real());
      if (std::abs(chi.number) > 1) {
        chi.refuse(chi.text + " is out of range; chi is cos(theta), so keep to -1 <= chi <= 1");
      }
    }
  } else {
    request.chi = {0.0};
  }
  if (request.r.size() * request.chi.size() > limits::field_points) {
    section.refuse(fmt::format("{} by {} points are past the limit of {}; take fewer",
                               request.r.size(), request.chi.size(), limits::field_points));
  }
  plan.fields = std::move(request);
}

void read_diagnostics(const Value& section, Plan& plan) {
  DiagnosticsRequest request;
  if (const Value* width = section.find("map_width")) {
    request.map_width = width->as_positive();
  }
  if (const Value* points = section.find("map_points")) {
    request.map_points = points->as_integer(2, limits::map_points);
  }
  if (const Value* orders = section.find("orders")) {
    for (const Value& order : read_sequence(*orders, plan.warnings)) {
      const int least = request.orders.empty() ? 1 : request.orders.back() + 1;
      request.orders.push_back(order.as_integer(1, limits::angular_width));
      if (request.orders.back() < least) {
        order.refuse("the orders must rise; sort them, and give each once");
      }
    }
  }
  if (const Value* offset = section.find("start_offset")) {
    request.start_offset = read_complex(*offset);
  }
  if (const Value* rank = section.find("rank")) {
    request.rank = rank->as_boolean();
  }
  plan.diagnostics = std::move(request);
}

}  // namespace carillon
