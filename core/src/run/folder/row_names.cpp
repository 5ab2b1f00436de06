#include "folder/row_names.hpp"

#include <fmt/format.h>

#include "carillon/plan/naming.hpp"

namespace carillon {

std::string row_name(const Plan& plan, Purpose purpose, std::size_t row) {
  const std::string point =
      point_name(plan.theory->description(), plan.grid.at(row % plan.grid.size()));
  if (purpose == Purpose::modes) {
    return fmt::format("{} at {}", mode_name(plan.modes.at(row / plan.grid.size()).label), point);
  }
  return purpose == Purpose::spectrum
             ? fmt::format("the spectrum of m = {} at {}", plan.spectrum.value().m, point)
             : "the background at " + point;
}

}  // namespace carillon
