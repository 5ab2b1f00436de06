#include "writers/json.hpp"

#include <nlohmann/json.hpp>
#include <ostream>

#include "carillon/version.hpp"
#include "carillon/writers/sheet.hpp"
#include "writers/cell_number.hpp"

namespace carillon {
namespace {

using Json = nlohmann::ordered_json;

/// A plugin's text, or a path, need not be valid UTF-8.
std::string serialised(const Json& json, int indent = -1) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

Json envelope(const std::string& kind) {
  return {{"format", "carillon." + kind},
          {"format_version", output_format_version},
          {"carillon_version", version()}};
}

Json cell_json(const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) {
    return *text;
  }
  if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
    return *integer;
  }
  const std::optional<double> number = real_number(cell);
  return number ? Json(*number) : Json();
}

Json parameter_json(const Parameter& parameter) {
  Json json = {
      {"name", parameter.name}, {"type", type_name(parameter.type)}, {"help", parameter.help}};
  if (parameter.type == ParameterType::choice) {
    json["default"] = parameter.choices.at(static_cast<std::size_t>(parameter.default_value));
    json["choices"] = parameter.choices;
    return json;
  }
  json["default"] = parameter.default_value;
  json["lowest"] = cell_json(parameter.range.lowest);
  json["highest"] = cell_json(parameter.range.highest);
  json["open"] = parameter.range.open;
  if (parameter.type == ParameterType::real) {
    json["origin"] = parameter.origin;
    json["leading_power"] = parameter.leading_power;
  }
  return json;
}

}  // namespace

void write_json(std::ostream& out, const Sheet& sheet) {
  Json head = envelope(sheet.kind);
  if (!sheet.theory.empty()) {
    head["theory"] = sheet.theory;
  }
  head["conventions"] = Json::object();
  for (const Convention& convention : sheet.conventions) {
    head["conventions"][convention.name] = convention.text;
  }
  head["notes"] = sheet.notes;

  // The head is left open and the rows follow one to a line, so they are never all in memory.
  const std::string text = serialised(head, 2);
  out << text.substr(0, text.rfind('\n')) << ",\n  \"rows\": [";
  for (std::size_t i = 0; i < sheet.size; ++i) {
    const Row row = sheet.row(i);
    Json object = Json::object();
    for (std::size_t k = 0; k < row.size(); ++k) {
      object[sheet.columns[k]] = cell_json(row[k]);
    }
    out << (i == 0 ? "\n    " : ",\n    ") << serialised(object);
  }
  out << "\n  ]\n}\n";
}

void write_description_json(std::ostream& out, const Description& description,
                            const std::filesystem::path& path) {
  Json json = envelope("plugin");
  json["name"] = description.name;
  json["summary"] = description.summary;
  json["path"] = path.string();
  json["parameters"] = Json::array();
  for (const Parameter& parameter : description.parameters) {
    json["parameters"].push_back(parameter_json(parameter));
  }
  json["families"] = Json::array();
  for (const Family& family : description.families) {
    json["families"].push_back({{"name", family.name},
                                {"help", family.help},
                                {"lowest_l", family.lowest_l},
                                {"by_default", family.by_default}});
  }
  json["quantities"] = description.quantities;
  out << serialised(json, 2) << '\n';
}

}  // namespace carillon
