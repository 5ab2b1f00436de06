#include "carillon/writers/result_sheets.hpp"
#include "writers/columns.hpp"

namespace carillon {
namespace {

Row background_row(const Description& description, const ParameterValues& point,
                   const BackgroundResult& result) {
  Row row{description.name};
  fill_parameters(row, description, point);
  const std::size_t first = row.size();
  const std::size_t count = description.quantities.size();
  row.resize(first + count + 2);
  if (result.status != Status::failed) {
    for (std::size_t k = 0; k < count && k < result.quantities.size(); ++k) {
      row[first + k].emplace<Estimate>(Estimate{result.quantities[k], result.error});
    }
    row[first + count].emplace<Bound>(Bound{result.error});
    row[first + count + 1].emplace<Bound>(Bound{result.residual});
  }
  fill_outcome(row, result.status, result.message);
  return row;
}

}  // namespace

Sheet background_sheet(const Plan& plan, std::span<const BackgroundResult> results) {
  const Description& description = plan.theory->description();
  Sheet sheet{.kind = "background",
              .theory = description.name,
              .columns = {"theory"},
              .size = results.size()};
  declare_parameters(sheet, description);
  declare(sheet, description.quantities);
  declare(sheet, {"error", "residual"});
  sheet.conventions.push_back(
      {"error", "estimates the worst error of a quantity; they are in units G = c = M = 1"});
  sheet.conventions.push_back(
      {"residual", "of the field equations, scaled, at its largest between the grid points"});
  declare_outcome(sheet);
  sheet.row = [&plan, &description, results](std::size_t i) {
    return background_row(description, plan.grid.at(i), results[i]);
  };
  return sheet;
}

}  // namespace carillon
