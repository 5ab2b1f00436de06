#include <fmt/format.h>

#include <algorithm>

#include "carillon/writers/result_sheets.hpp"
#include "writers/columns.hpp"

namespace carillon {
namespace {

void declare_shift(Sheet& sheet, const Parameter& parameter) {
  declare(sheet, {"re_shift", "im_shift", "shift_error"});
  std::string zeta = parameter.origin == 0
                         ? parameter.name
                         : fmt::format("({} - {})", parameter.name, parameter.origin);
  if (parameter.leading_power != 1) {
    zeta += fmt::format("^{}", parameter.leading_power);
  }
  sheet.conventions.push_back({"re_shift", "d(M omega)/d(zeta) at zeta = 0, where zeta = " + zeta});
}

Row mode_row(const Plan& plan, const ModeLabel& label, const ParameterValues& point,
             const ModeResult& result) {
  const Description& description = plan.theory->description();
  std::optional<ComplexEstimate> omega;
  std::optional<ComplexEstimate> shift;
  if (result.status != Status::failed) {
    omega = {result.omega, result.error, result.im_error};
    if (result.shift) {
      shift = {result.shift->value, result.shift->error};
    }
  }

  Row row{description.name, std::int64_t{label.l}, std::int64_t{label.m}, std::int64_t{label.n},
          label.family};
  fill_parameters(row, description, point);
  fill_complex(row, omega);
  if (plan.shift) {
    fill_complex(row, shift);
  }
  fill_units(row, plan, omega);
  fill_kind(row, label.kind, omega);
  row.emplace_back(std::int64_t{result.interpolated ? 1 : 0});
  fill_outcome(row, result.status, result.message);
  return row;
}

}  // namespace

Sheet modes_sheet(const Plan& plan, std::span<const ModeResult> results) {
  const Description& description = plan.theory->description();
  Sheet sheet{.kind = "modes",
              .theory = description.name,
              .conventions = {{"m", "Re omega > 0, so m < 0 is counter-rotating"},
                              {"n",
                               "counts from 0 on the non-rotating hole of general relativity; "
                               "labels follow by continuity"}},
              .columns = {"theory", "l", "m", "n", "family"},
              .size = results.size()};
  declare_parameters(sheet, description);
  declare_frequency(sheet);
  if (plan.shift) {
    declare_shift(sheet, description.parameters.at(plan.shift->parameter));
  }
  declare_units(sheet, plan);
  const auto is_other = [](const ModeRequest& mode) {
    return mode.label.kind != ModeKind::quasinormal;
  };
  declare_kind(
      sheet, std::ranges::any_of(plan.modes, is_other),
      std::ranges::any_of(results, [](const ModeResult& row) { return row.im_error.has_value(); }));
  const bool any_interpolated = std::ranges::any_of(results, &ModeResult::interpolated);
  declare_added(sheet, "interpolated", any_interpolated);
  if (any_interpolated) {
    sheet.conventions.push_back(
        {sheet.columns.back(),
         "0 for a row that was solved, and 1 for one between such rows; its error includes that"});
  }
  declare_outcome(sheet);
  sheet.row = [&plan, results](std::size_t i) {
    const std::size_t points = plan.grid.size();
    return mode_row(plan, plan.modes.at(i / points).label, plan.grid[i % points], results[i]);
  };
  return sheet;
}

}  // namespace carillon
