#include "report/diagnostics_sheet.hpp"

#include <algorithm>

#include "writers/columns.hpp"

namespace carillon {
namespace {

Cell cell(const std::optional<int>& count) { return count ? Cell(std::int64_t{*count}) : Cell(); }
Cell cell(const std::optional<double>& size) { return size ? Cell(Bound{*size}) : Cell(); }

void fill_diagnostics(Row& row, const DiagnosticsSummary& summary) {
  if (summary.resolution) {
    row.emplace_back(std::int64_t{summary.resolution->radial_degree});
    row.emplace_back(std::int64_t{summary.resolution->angular_width});
  } else {
    row.resize(row.size() + 2);
  }
  row.insert(row.end(),
             {cell(summary.newton_steps), cell(summary.residual_ratio), cell(summary.rank_deficit),
              cell(summary.resolution_change), cell(summary.parity_dominance)});
  if (const std::optional<Splitting>& splitting = summary.splitting) {
    row.insert(row.end(), {Estimate{splitting->value, splitting->error}, Bound{splitting->error},
                           splitting->family});
  } else {
    row.insert(row.end(), {Cell(), Cell(), std::string()});
  }
}

}  // namespace

DiagnosticsSummary summarise(const Diagnostics& diagnostics) {
  DiagnosticsSummary summary{.residual_ratio = diagnostics.residual_ratio(),
                             .rank_deficit = diagnostics.rank_deficit(),
                             .resolution_change = diagnostics.resolution_change(),
                             .parity_dominance = diagnostics.parity_dominance,
                             .splitting = diagnostics.splitting,
                             .message = diagnostics.message};
  if (!diagnostics.ladder.empty()) {
    summary.resolution = diagnostics.ladder.back().resolution;
    summary.newton_steps = static_cast<int>(diagnostics.ladder.back().omegas.size()) - 1;
  }
  return summary;
}

Sheet diagnostics_sheet(const Plan& plan, std::span<const ModeResult> rows,
                        std::span<const DiagnosticsSummary> summaries) {
  const Description& description = plan.theory->description();
  Sheet sheet{.kind = "diagnostics",
              .theory = description.name,
              .columns = {"theory", "l", "m", "n", "family"},
              .size = rows.size()};
  declare_parameters(sheet, description);
  declare(sheet, {"radial_degree", "angular_width", "newton_steps", "residual_ratio",
                  "rank_deficit", "resolution_change", "parity_dominance", "splitting",
                  "splitting_error", "splitting_family"});
  declare_added(sheet, "kind", std::ranges::any_of(plan.modes, [](const ModeRequest& mode) {
                  return mode.label.kind != ModeKind::quasinormal;
                }));
  declare_outcome(sheet);
  sheet.conventions = {
      {"residual_ratio", "the last residual of Newton's method over that of its cold start"},
      {"rank_deficit", "unknowns minus the numerical rank of the last Jacobian"},
      {"resolution_change", "of M omega, from the second finest resolution to the finest"},
      {"parity_dominance", "norm of the polar fields over the axial ones; empty if those vanish"},
      {"splitting", "distance in M omega to the mode of splitting_family with the same l, m, n"},
      {"status", "that of the mode; the message says which diagnostic is missing"}};
  sheet.row = [&plan, &description, rows, summaries](std::size_t i) {
    const ModeLabel& label = plan.modes.at(i / plan.grid.size()).label;
    Row row{description.name, std::int64_t{label.l}, std::int64_t{label.m}, std::int64_t{label.n},
            label.family};
    fill_parameters(row, description, plan.grid[i % plan.grid.size()]);
    fill_diagnostics(row, summaries[i]);
    row.emplace_back(std::string(kind_name(label.kind)));
    fill_outcome(row, rows[i].status, summaries[i].message);
    return row;
  };
  return sheet;
}

}  // namespace carillon
