#include "document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include "limits.hpp"
#include "names.hpp"
#include "roles.hpp"
#include "toml_text.hpp"

namespace carillon::theory_file {
namespace {

constexpr int highest_leading_power = 8;

struct Entry {
  Word key;
  const toml::node* value;
  Offset value_at;
};

class Reader {
 public:
  explicit Reader(std::string_view text) : toml_(text) {}

  Document read() {
    const std::vector<Entry> top = entries_of(toml_.root());
    for (const Entry& entry : top) {
      read_top(entry);
    }
    if (document_.name.empty()) {
      throw Mistake(0, "the theory has no name; add a first line such as name = \"my_theory\"");
    }
    require_parts();
    resolve_names(document_);
    assign_roles(document_);
    return std::move(document_);
  }

 private:
  /// In the order of the file, which toml++ does not keep.
  [[nodiscard]] std::vector<Entry> entries_of(const toml::table& table) const {
    std::vector<Entry> entries;
    for (const auto& [key, value] : table) {
      entries.push_back({{std::string(key.str()), toml_.offset_of(key.source())},
                         &value,
                         toml_.offset_of(value.source())});
    }
    std::ranges::stable_sort(entries, {}, [](const Entry& entry) { return entry.key.at; });
    return entries;
  }

  [[nodiscard]] std::vector<Entry> section(const Entry& entry, std::size_t most) const {
    const toml::table* table = entry.value->as_table();
    if (table == nullptr) {
      throw Mistake(
          entry.key.at,
          fmt::format("{0} is a section; write [{0}], and one entry on each line below it",
                      entry.key.text));
    }
    std::vector<Entry> entries = entries_of(*table);
    if (entries.size() > most) {
      throw Mistake(entries[most].key.at, fmt::format("the limit is {} {}", most, entry.key.text));
    }
    for (const Entry& each : entries) {
      if (const std::string& key = each.key.text; key == "lagrangian" || key == "metric" ||
                                                  key == "fixed_metric" || key == "name" ||
                                                  key == "summary") {
        throw Mistake(each.key.at,
                      fmt::format("here {} belongs to [{}]; move it above the first section", key,
                                  entry.key.text));
      }
    }
    return entries;
  }

  [[noreturn]] static void refuse_key(const Entry& entry, const std::vector<std::string>& known) {
    throw Mistake(entry.key.at, fmt::format("unknown key {}; {}", quote(entry.key.text),
                                            suggest(entry.key.text, known)));
  }

  static std::string text_of(const Entry& entry) {
    if (!entry.value->is_string()) {
      throw Mistake(entry.value_at,
                    fmt::format("{} takes a text in quotes", quote(entry.key.text)));
    }
    return entry.value->as_string()->get();
  }

  static double number_of(const toml::node& value, const Entry& entry, bool finite = true) {
    if (const auto* integer = value.as_integer()) {
      return static_cast<double>(integer->get());
    }
    const auto* real = value.as_floating_point();
    if (real == nullptr || std::isnan(real->get()) || (finite && std::isinf(real->get()))) {
      throw Mistake(entry.value_at,
                    fmt::format("{} takes a finite number, with no quotes", quote(entry.key.text)));
    }
    return real->get();
  }

  [[nodiscard]] Formula formula_of(const Entry& entry) const {
    if (entry.value->is_number()) {
      return {.at = entry.value_at, .number = number_of(*entry.value, entry)};
    }
    if (!entry.value->is_string()) {
      throw Mistake(entry.value_at,
                    fmt::format("{} takes a formula in quotes", quote(entry.key.text)));
    }
    const std::string_view typed = toml_.string_at(entry.value_at);
    return parse_formula(typed, toml_.offset_of(typed));
  }

  /// A key as the head of a definition: a name, perhaps with indices.
  static Formula head_of(const Entry& entry) {
    try {
      Formula head = parse_formula(entry.key.text, 0);
      const bool indexed = head.kind == Formula::Kind::indexed;
      if ((indexed ? head.operands.front() : head).kind == Formula::Kind::name) {
        head.name = indexed ? head.operands.front().name : head.name;
        return head;
      }
    } catch (const Mistake&) {
      require_free_name(entry.key);
    }
    throw Mistake(
        entry.key.at,
        fmt::format("{} is not a name; use a letter, then letters, digits and underscores",
                    quote(entry.key.text)));
  }

  Word declare(const Entry& entry, bool may_have_slots = false) {
    const Formula head = head_of(entry);
    Word name{head.name, entry.key.at};
    if (!head.indices.empty() && !may_have_slots) {
      throw Mistake(name.at,
                    fmt::format("only a definition has indices in its key; write {}", name.text));
    }
    require_free_name(name);
    if (!declared_.insert(name.text).second) {
      throw Mistake(name.at, fmt::format("the name {} is declared twice; rename one", name.text));
    }
    return name;
  }

  static Range range_of(const Entry& entry) {
    const toml::array* ends = entry.value->as_array();
    if (ends == nullptr || ends->size() != 2) {
      throw Mistake(entry.value_at, "a range is its two ends, as in [0, 1] or [0, inf]");
    }
    const Range range{number_of((*ends)[0], entry, false), number_of((*ends)[1], entry, false)};
    if (!(range.lowest < range.highest)) {
      throw Mistake(entry.value_at, "the lower end of a range comes first, and the two differ");
    }
    return range;
  }

  void read_effective(const Entry& entry, const Word& parameter) {
    if (!entry.value->is_boolean()) {
      throw Mistake(entry.value_at, "effective takes true or false, with no quotes");
    }
    if (entry.value->as_boolean()->get()) {
      document_.effective[parameter.text] = entry.key.at;
    }
  }

  void read_parameter(const Entry& entry) {
    const Word name = declare(entry);
    require_free_column(name);
    const toml::table* table = entry.value->as_table();
    if (table == nullptr) {
      throw Mistake(entry.value_at, fmt::format("a parameter is a table; write {} = {{ default = 0 "
                                                "}}, and give its values in the input file",
                                                name.text));
    }
    Parameter parameter{.name = name.text};
    for (const Entry& each : entries_of(*table)) {
      const std::string& key = each.key.text;
      if (key == "default") {
        parameter.default_value = number_of(*each.value, each);
      } else if (key == "origin") {
        parameter.origin = number_of(*each.value, each);
      } else if (key == "help") {
        parameter.help = text_of(each);
      } else if (key == "range") {
        parameter.range = range_of(each);
      } else if (key == "leading_power") {
        const double power = number_of(*each.value, each);
        if (power != std::round(power) || power < 1 || power > highest_leading_power) {
          throw Mistake(each.value_at, fmt::format("leading_power is a whole number from 1 to {}",
                                                   highest_leading_power));
        }
        parameter.leading_power = static_cast<int>(power);
      } else if (key == "effective") {
        read_effective(each, name);
      } else {
        refuse_key(each, {"default", "help", "range", "origin", "leading_power", "effective"});
      }
    }
    if (!table->contains("default")) {
      throw Mistake(name.at, fmt::format("{} has no default; add default = 0", name.text));
    }
    if (!parameter.range.contains(parameter.default_value) ||
        !parameter.range.contains(parameter.origin)) {
      throw Mistake(name.at, fmt::format("the range of {} must hold its default, {}, and its "
                                         "origin, {}, where modes get their labels",
                                         name.text, parameter.default_value, parameter.origin));
    }
    if (name.text == "spin" && parameter.origin != 0) {
      throw Mistake(name.at, "the origin of spin is 0, where the hole is spherical; remove origin");
    }
    document_.parameters.push_back(std::move(parameter));
  }

  static FieldType type_of(const Entry& entry) {
    const std::vector<std::string> types{"scalar", "pseudoscalar", "vector"};
    const std::string type = text_of(entry);
    const auto found = std::ranges::find(types, type);
    if (found == types.end()) {
      throw Mistake(entry.value_at,
                    fmt::format("unknown type of field {}; {}", quote(type), suggest(type, types)));
    }
    return static_cast<FieldType>(found - types.begin());
  }

  void read_field(const Entry& entry) {
    FieldEntry& field = document_.fields.emplace_back(FieldEntry{.name = declare(entry)});
    const toml::table* table = entry.value->as_table();
    if (table == nullptr) {
      field.type = type_of(entry);
      return;
    }
    for (const Entry& each : entries_of(*table)) {
      if (each.key.text == "type") {
        field.type = type_of(each);
      } else if (each.key.text == "background") {
        field.background = formula_of(each);
      } else if (each.key.text == "charge") {
        field.charge = formula_of(each);
      } else if (each.key.text == "scalarised_by") {
        const Entry named{{text_of(each), each.value_at}, each.value, each.value_at};
        field.scalarised_by = Word{head_of(named).name, each.value_at};
      } else if (each.key.text == "mass") {
        throw Mistake(each.key.at,
                      "a mass is a term of the Lagrangian, such as - mu^2 * Phi^2 / 2");
      } else {
        refuse_key(each, {"type", "background", "charge", "scalarised_by"});
      }
    }
    if (!table->contains("type")) {
      throw Mistake(
          field.name.at,
          fmt::format(R"({} has no type; add type = "scalar", "pseudoscalar" or "vector")",
                      field.name.text));
    }
  }

  void read_definition(const Entry& entry) {
    const Word name = declare(entry, true);
    std::vector<Word> slots = head_of(entry).indices;
    for (Word& slot : slots) {
      slot.at = name.at;
    }
    document_.definitions.emplace(name.text, Definition{name, std::move(slots), formula_of(entry)});
  }

  void read_name(const Entry& entry) {
    const std::string name = text_of(entry);
    const auto is_plain = [](unsigned char c) {
      return std::isalnum(c) != 0 || c == '_' || c == '-';
    };
    if (name.empty() || name.size() > limits::name_length || name[0] == '-' ||
        !std::ranges::all_of(name, is_plain)) {
      throw Mistake(entry.value_at,
                    fmt::format("the name goes into every row, so it is 1 to {} letters, digits "
                                "and underscores; put other text in summary",
                                limits::name_length));
    }
    document_.name = name;
  }

  void read_top(const Entry& entry) {
    const std::string& key = entry.key.text;
    const auto read_all = [&](std::size_t most, void (Reader::*read_one)(const Entry&)) {
      for (const Entry& each : section(entry, most)) {
        (this->*read_one)(each);
      }
    };
    if (key == "name") {
      read_name(entry);
    } else if (key == "summary") {
      document_.summary = text_of(entry);
    } else if (key == "lagrangian") {
      document_.lagrangian = formula_of(entry);
    } else if (key == "metric" || key == "fixed_metric") {
      if (document_.metric) {
        throw Mistake(entry.key.at,
                      "metric and fixed_metric exclude each other; keep metric to perturb it, or "
                      "fixed_metric for test fields");
      }
      document_.metric = formula_of(entry);
      document_.metric_is_fixed = key == "fixed_metric";
    } else if (key == "parameters") {
      read_all(limits::parameters, &Reader::read_parameter);
    } else if (key == "fields") {
      read_all(limits::fields, &Reader::read_field);
    } else if (key == "definitions") {
      read_all(limits::definitions, &Reader::read_definition);
    } else if (key == "theory" || key == "modes") {
      throw Mistake(entry.key.at,
                    "this is an input file, which names a theory and asks for modes; the theory "
                    "goes in a file of its own");
    } else {
      refuse_key(entry, {"name", "summary", "lagrangian", "metric", "fixed_metric", "parameters",
                         "fields", "definitions"});
    }
  }

  void require_parts() const {
    const auto& [name, summary, lagrangian, metric, fixed, parameters, fields, definitions,
                 effective] = document_;
    if (!lagrangian && !metric) {
      throw Mistake(
          0, "the file gives no theory; add lagrangian = \"R\", or a fixed_metric for test fields");
    }
    if (!lagrangian && !fixed) {
      throw Mistake(metric->at,
                    "a metric that is perturbed needs the lagrangian whose equations it solves; "
                    "add one, or call it fixed_metric");
    }
    if (!lagrangian && !fields.empty()) {
      throw Mistake(fields.front().name.at,
                    "fields need a lagrangian; add one, or remove [fields] to get a massless "
                    "scalar and Maxwell's field");
    }
    if (lagrangian && fixed && fields.empty()) {
      throw Mistake(lagrangian->at,
                    "on a fixed metric only fields are varied, and there is none; declare them in "
                    "[fields], or remove the lagrangian");
    }
    for (const FieldEntry& field : fields) {
      if (field.charge && (metric || field.type != FieldType::vector)) {
        throw Mistake(
            field.charge->at,
            metric ? "on a metric that is given, a field takes a background, such as \"-Q / r * "
                     "dt\", and no charge"
                   : "only a vector takes a charge; a scalar's hair follows from the equations");
      }
      if (field.background && !metric && field.type == FieldType::vector) {
        throw Mistake(field.background->at,
                      "where the hole is solved for, a vector takes a charge and no background; "
                      "for a magnetic hole, give `metric` too");
      }
    }
  }

  TomlText toml_;
  Document document_;
  std::set<std::string> declared_;
};

}  // namespace

Document read_document(std::string_view text) { return Reader(text).read(); }

}  // namespace carillon::theory_file
