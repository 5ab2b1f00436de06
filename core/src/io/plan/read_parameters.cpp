// [parameters]: the values of each of the theory's parameters, and the grid that they span.
#include <fmt/format.h>

#include <climits>

#include "carillon/plan/read_plan.hpp"
#include "plan/sections.hpp"
#include "plan/sequence.hpp"
#include "solve/refusals.hpp"

namespace carillon {
namespace {

std::vector<double> read_axis(const Value& entry, const Parameter& parameter, Plan& plan) {
  std::vector<double> axis;
  if (parameter.type == ParameterType::choice) {
    for (const Value& name : entry.one_or_many()) {
      axis.push_back(static_cast<double>(name.as_one_of(parameter.choices, "choice", "choices")));
    }
    return axis;
  }
  const bool real = parameter.type == ParameterType::real;
  for (const Value& number :
       real ? read_real_sequence(entry, plan.warnings) : read_sequence(entry, plan.warnings)) {
    axis.push_back(real ? number.as_real() : number.as_integer(INT_MIN, INT_MAX));
    number.refuse_if(range_refusal(parameter, axis.back(), number.text));
  }
  return axis;
}

}  // namespace

void read_parameters(const Value& section, Plan& plan) {
  const Description& description = plan.theory->description();
  std::vector<std::vector<double>> axes;
  std::size_t size = 1;
  for (const Parameter& parameter : description.parameters) {
    const Value* entry = section.find(parameter.name);
    if (entry == nullptr) {
      axes.push_back({parameter.default_value});
      continue;
    }
    axes.push_back(read_axis(*entry, parameter, plan));
    size *= axes.back().size();
    if (size > limits::grid_points) {
      entry->refuse(fmt::format(
          "this takes the grid to {} points, past the limit of {}; take larger steps, or split the "
          "run",
          size, limits::grid_points));
    }
  }

  plan.grid.assign(size, {});
  for (std::size_t index = 0; index < size; ++index) {
    ParameterValues& point = plan.grid[index];
    std::size_t rest = index;
    for (const std::vector<double>& axis : axes) {
      point.push_back(axis[rest % axis.size()]);
      rest /= axis.size();
    }
    section.refuse_if(objection_refusal(*plan.theory, point));
  }
}

}  // namespace carillon
