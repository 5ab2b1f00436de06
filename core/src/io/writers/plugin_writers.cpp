#include "carillon/writers/plugin_writers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ostream>

#include "carillon/plan/naming.hpp"
#include "text/printable.hpp"
#include "writers/json.hpp"

namespace carillon {
namespace {

Sheet sheet_of(std::vector<std::string> columns, const std::vector<Row>& rows) {
  return {.columns = std::move(columns), .size = rows.size(), .row = [&rows](std::size_t i) {
            return rows[i];
          }};
}

/// Under: name, type, default, values, shift, help.
std::vector<Row> parameter_rows(const Description& description) {
  std::vector<Row> rows;
  for (const Parameter& parameter : description.parameters) {
    const std::string shift =
        parameter.leading_power > 0 ? fmt::format("power {}", parameter.leading_power) : "";
    rows.push_back({parameter.name, type_name(parameter.type),
                    value_name(parameter, parameter.default_value), accepted_values(parameter),
                    shift, parameter.help});
  }
  return rows;
}

/// Under: name, default, values, help.
std::vector<Row> family_rows(const Description& description) {
  std::vector<Row> rows;
  for (const Family& family : description.families) {
    rows.push_back({family.name, family.by_default ? "yes" : "no",
                    fmt::format("l >= {}", family.lowest_l), family.help});
  }
  return rows;
}

void write_description_table(std::ostream& out, const Description& description,
                             const std::filesystem::path& path) {
  out << description.name << ": " << printable(description.summary) << '\n'
      << printable(path.string()) << "\n\n";
  if (!description.parameters.empty()) {
    write_table(out, sheet_of({"parameter", "type", "default", "values", "shift", "help"},
                              parameter_rows(description)));
    out << '\n';
  }
  write_table(out, sheet_of({"family", "default", "values", "help"}, family_rows(description)));
  if (!description.quantities.empty()) {
    out << fmt::format("\nbackground quantities: {}\n", fmt::join(description.quantities, ", "));
  }
}

void write_description_csv(std::ostream& out, const Description& description) {
  std::vector<Row> rows = parameter_rows(description);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    rows[k].insert(rows[k].begin(), "parameter");
    if (description.parameters[k].type == ParameterType::real) {
      // As text, a negative default would be guarded like a formula.
      rows[k][3] = description.parameters[k].default_value;
    }
  }
  for (const Row& family : family_rows(description)) {
    rows.push_back({"family", family[0], "", family[1], family[2], "", family[3]});
  }
  for (const std::string& quantity : description.quantities) {
    rows.push_back({"quantity", quantity, "", "", "", "", ""});
  }
  write_csv(out, sheet_of({"kind", "name", "type", "default", "values", "shift", "help"}, rows));
}

}  // namespace

const char* type_name(ParameterType type) {
  if (type == ParameterType::real) {
    return "real";
  }
  return type == ParameterType::integer ? "integer" : "choice";
}

Sheet plugins_sheet(std::span<const PluginListing> plugins) {
  const auto row = [plugins](std::size_t i) -> Row {
    const PluginListing& plugin = plugins[i];
    return {plugin.path.stem().string(), plugin.summary, plugin.path.string(), plugin.problem};
  };
  return {.kind = "plugins",
          .columns = {"name", "summary", "path", "problem"},
          .size = plugins.size(),
          .row = row};
}

void write_description(std::ostream& out, const Description& description,
                       const std::filesystem::path& path, Format format) {
  switch (format) {
    case Format::table:
      write_description_table(out, description, path);
      break;
    case Format::csv:
      write_description_csv(out, description);
      break;
    case Format::json:
      write_description_json(out, description, path);
      break;
  }
}

}  // namespace carillon
