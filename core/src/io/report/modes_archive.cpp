#include "report/modes_archive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "carillon/interface/plugin.hpp"
#include "carillon/plan/naming.hpp"
#include "carillon/version.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "writers/cell_number.hpp"

namespace carillon {
namespace {

template <class Kind>
bool holds(const Cell& cell) {
  return std::holds_alternative<Kind>(cell);
}

/// Integers with gaps become reals, which have NaN for them.
Stored column_of(const std::vector<Cell>& cells) {
  if (std::ranges::any_of(cells, holds<std::string>)) {
    std::vector<std::string> texts(cells.size());
    std::ranges::transform(cells, texts.begin(), [](const Cell& cell) {
      return holds<std::string>(cell) ? std::get<std::string>(cell) : "";
    });
    return texts;
  }
  if (std::ranges::all_of(cells, holds<std::int64_t>)) {
    Integers integers(cells.size());
    std::ranges::transform(cells, integers.begin(),
                           [](const Cell& cell) { return std::get<std::int64_t>(cell); });
    return integers;
  }
  std::vector<double> reals(cells.size());
  std::ranges::transform(cells, reals.begin(), [](const Cell& cell) {
    return holds<std::int64_t>(cell) ? static_cast<double>(std::get<std::int64_t>(cell))
                                     : real_number(cell).value_or(NAN);
  });
  return reals;
}

void archive_expansion(Archive& archive, const std::string& group, const std::vector<Field>& fields,
                       const Expansion& expansion) {
  archive.group(group);
  archive.attribute(group, "scale", expansion.scale);
  std::size_t length = 0;
  for (const RadialSeries& series : expansion.series) {
    length = std::max(length, series.coefficients.size());
  }
  for (int field = 0; field < std::ssize(fields); ++field) {
    Integers multipoles;
    std::vector<Complex> coefficients;
    for (const RadialSeries& series : expansion.series) {
      if (series.field == field) {
        multipoles.push_back(series.l);
        coefficients.insert(coefficients.end(), series.coefficients.begin(),
                            series.coefficients.end());
        coefficients.resize(multipoles.size() * length);
      }
    }
    if (!multipoles.empty()) {
      const std::string path = group + "/" + path_step(fields[field].name);
      archive.dataset(path, coefficients, length);
      archive.attribute(path, "l", multipoles);
    }
  }
}

void archive_solves(Archive& archive, const std::string& group,
                    const std::vector<SolveRecord>& solves) {
  archive.group(group);
  for (std::size_t k = 0; k < solves.size(); ++k) {
    const SolveRecord& solve = solves[k];
    const std::string path = fmt::format("{}/{}", group, k);
    archive.dataset(path + "/omega", solve.omegas);
    archive.dataset(path + "/residual", solve.residuals);
    archive.attribute(path, "radial_degree", std::int64_t{solve.resolution.radial_degree});
    archive.attribute(path, "angular_width", std::int64_t{solve.resolution.angular_width});
    archive.attribute(path, "unknowns", std::int64_t{solve.unknowns});
    archive.attribute(path, "equations", std::int64_t{solve.rows});
    if (solve.rank_deficit) {
      archive.attribute(path, "rank_deficit", std::int64_t{*solve.rank_deficit});
    }
  }
}

void archive_fields(Archive& archive, const std::string& group, const SampledMode& fields) {
  const Reconstruction& sample = fields.sample;
  archive.dataset(group + "/r", sample.r);
  archive.dataset(group + "/chi", sample.chi);
  archive.attribute(group, "horizon_radius", fields.horizon_radius);
  archive.attribute(group, "error", fields.error);
  for (const SampledField& field : sample.fields) {
    archive.dataset(group + "/values/" + path_step(field.name), field.values, sample.chi.size());
    archive.dataset(group + "/errors/" + path_step(field.name), field.errors);
  }
}

void archive_diagnostics(Archive& archive, const std::string& group, const RowStudy& row,
                         const Diagnostics& diagnostics) {
  archive_solves(archive, group + "/ladder", diagnostics.ladder);
  const CoefficientDecay decay = coefficient_decay(row.mode.expansion);
  archive.dataset(group + "/decay/by_degree", decay.by_degree);
  archive.dataset(group + "/decay/by_multipole", decay.by_multipole);
  archive.dataset(group + "/decay/l", Integers(decay.multipoles.begin(), decay.multipoles.end()));
  const ResidualMap& map = diagnostics.map;
  if (!map.residuals.empty()) {
    archive.dataset(group + "/map/re_omega", map.re_omega);
    archive.dataset(group + "/map/im_omega", map.im_omega);
    archive.dataset(group + "/map/residual", map.residuals, map.re_omega.size());
  }
}

void archive_parameters(Archive& archive, const std::string& group, const Description& description,
                        const ParameterValues& point) {
  archive.group(group);
  for (std::size_t k = 0; k < point.size(); ++k) {
    const Parameter& parameter = description.parameters[k];
    archive.attribute(group, parameter.name,
                      parameter.type == ParameterType::choice
                          ? Stored(value_name(parameter, point[k]))
                          : Stored(point[k]));
  }
}

}  // namespace

void archive_header(Archive& archive, const Plan& plan, const Sheet& modes) {
  archive.attribute("/", "format", std::string("carillon.modes"));
  archive.attribute("/", "format_version", std::int64_t{modes_archive_version});
  archive.attribute("/", "carillon_version", std::string(version()));
  archive.attribute("/", "abi_version", std::int64_t{abi_version});
  archive.attribute("/", "hdf5_version", archive.library_version());
  archive.attribute("/", "theory", modes.theory);
  archive.dataset("/input/text", plan.input_text);
  archive.dataset("/input/overrides", plan.overrides);
  std::vector<std::string> conventions;
  for (const Convention& convention : modes.conventions) {
    conventions.push_back(convention.name + ": " + convention.text);
  }
  archive.dataset("/conventions", conventions);
  archive.group("/rows");
}

void archive_sheet(Archive& archive, const std::string& group, const Sheet& sheet) {
  std::vector<std::vector<Cell>> columns(sheet.columns.size());
  for (std::size_t i = 0; i < sheet.size; ++i) {
    Row row = sheet.row(i);
    for (std::size_t k = 0; k < columns.size(); ++k) {
      columns[k].push_back(std::move(row.at(k)));
    }
  }
  archive.group(group);
  archive.attribute(group, "columns", sheet.columns);
  for (std::size_t k = 0; k < columns.size(); ++k) {
    archive.dataset(group + "/" + path_step(sheet.columns[k]), column_of(columns[k]));
  }
}

void archive_row(Archive& archive, const Plan& plan, const std::vector<Field>& fields,
                 const RowStudy& row) {
  const std::string group = fmt::format("/rows/{}", row.index);
  const ModeLabel& label = plan.modes.at(row.index / plan.grid.size()).label;
  archive_parameters(archive, group + "/parameters", plan.theory->description(),
                     plan.grid[row.index % plan.grid.size()]);
  archive.attribute(group, "l", std::int64_t{label.l});
  archive.attribute(group, "m", std::int64_t{label.m});
  archive.attribute(group, "n", std::int64_t{label.n});
  archive.attribute(group, "family", label.family);
  archive.attribute(group, "kind", std::string(kind_name(label.kind)));
  archive.attribute(group, "status", std::string(status_name(row.mode.status)));
  archive.attribute(group, "message", row.mode.message);
  if (row.mode.status == Status::failed) {
    return;
  }
  archive.attribute(group, "omega", row.mode.omega);
  archive.attribute(group, "error", row.mode.error);
  archive.attribute(group, "im_error", row.mode.im_error.value_or(row.mode.error));
  archive.attribute(group, "interpolated", std::int64_t{row.mode.interpolated ? 1 : 0});
  archive_expansion(archive, group + "/coefficients", fields, row.mode.expansion);
  archive_solves(archive, group + "/solves", row.mode.solves);
  if (row.fields) {
    archive_fields(archive, group + "/fields", *row.fields);
  } else if (plan.fields) {
    archive.attribute(group, "fields_failure", row.fields_failure);
  }
  if (row.diagnostics) {
    archive_diagnostics(archive, group + "/diagnostics", row, *row.diagnostics);
  }
}

}  // namespace carillon
