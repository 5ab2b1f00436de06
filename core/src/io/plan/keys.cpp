#include "plan/keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/nearest_name.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

struct Section {
  std::string name;
  std::vector<std::string> keys;
  /// Whether it is written [[name]], as often as wanted.
  bool repeats = false;

  [[nodiscard]] std::string header() const {
    return repeats ? fmt::format("[[{}]]", name) : fmt::format("[{}]", name);
  }
};

std::vector<Section> sections_for(const Description* description) {
  std::vector<Section> sections = {
      {"parameters", {}},
      {"modes", {"l", "m", "n", "family", "kind", "guess"}, true},
      {"solver",
       {"tolerance", "radial_degree", "angular_width", "radial_scale", "contour_angle",
        "linear_solver", "parity_split", "extra_horizon_powers", "extra_infinity_powers",
        "interpolate", "effort"}},
      {"shift", {"parameter", "tolerance"}},
      {"spectrum", {"m", "re_omega", "im_omega", "family", "highest_l"}},
      {"units", {"solar_masses", "redshift"}},
      {"fit", {"parameter", "degree"}},
      {"fields", {"r", "height", "chi"}},
      {"diagnostics", {"map_width", "map_points", "orders", "start_offset", "rank"}},
  };
  if (description != nullptr) {
    for (const Parameter& parameter : description->parameters) {
      sections.front().keys.push_back(parameter.name);
    }
  }
  return sections;
}

bool has(const std::vector<std::string>& keys, const std::string& key) {
  return std::ranges::find(keys, key) != keys.end();
}

/// Where a key belongs that was typed elsewhere; empty if it belongs nowhere.
std::string proper_place(const Value& entry, const std::vector<Section>& sections) {
  if (entry.key == "theory") {
    return "it belongs at the top of the file, above every section";
  }
  for (const Section& section : sections) {
    if (has(section.keys, entry.key)) {
      return entry.source->is_file ? "it belongs under " + section.header()
                                   : fmt::format("write {}.{}", section.name, entry.key);
    }
  }
  return {};
}

void check_entries(const Value& table, const std::vector<std::string>& known,
                   const std::vector<Section>& sections) {
  for (const Value& entry : table.items) {
    if (!has(known, entry.key)) {
      const std::string place = proper_place(entry, sections);
      entry.refuse(fmt::format("unknown key \"{}\"{}; {}", excerpt(entry.key),
                               place.empty() ? "" : " here",
                               place.empty() ? suggestion(entry.key, known, "keys here") : place));
    }
  }
}

void check_section(const Value& value, const Section& section,
                   const std::vector<Section>& sections) {
  for (const Value& table : section.repeats ? value.one_or_many() : std::vector{value}) {
    if (table.kind != Value::Kind::table) {
      table.refuse_type("a section headed " + section.header());
    }
    check_entries(table, section.keys, sections);
  }
}

}  // namespace

void check_keys(const Value& table, const std::vector<std::string>& known) {
  check_entries(table, known, {});
}

void check_sections(const Value& document, const Description* description) {
  const std::vector<Section> sections = sections_for(description);
  std::vector<std::string> top = {"theory"};
  for (const Section& section : sections) {
    top.push_back(section.name);
  }
  check_entries(document, top, sections);
  for (const Value& value : document.items) {
    const auto section = std::ranges::find(sections, value.key, &Section::name);
    if (section == sections.end()) {
      continue;
    }
    if (description != nullptr || value.key != "parameters") {
      check_section(value, *section, sections);
    } else if (value.find("theory") != nullptr) {
      value.find("theory")->refuse(proper_place(*value.find("theory"), sections));
    }
  }
}

}  // namespace carillon
