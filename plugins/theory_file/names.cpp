#include "names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "carillon/sdk/stock.hpp"

namespace carillon::theory_file {
namespace {

using Names = std::vector<std::string>;

const Names built_in{"r",    "theta",       "chi",        "M",  "pi", "R",      "Ricci", "Riemann",
                     "Weyl", "GaussBonnet", "Pontryagin", "dt", "dr", "dtheta", "dchi",  "dphi"};
/// Built in too, but authors often want these for their own use, and may take them.
const Names yielding{"g", "Einstein", "spin", "t", "phi"};

bool holds(const Names& names, std::string_view name) {
  return std::ranges::count(names, name) > 0;
}

class Resolver {
 public:
  explicit Resolver(const Document& document) : document_(&document) {
    for (const Parameter& parameter : document.parameters) {
      known_.push_back(parameter.name);
    }
    for (const FieldEntry& field : document.fields) {
      known_.push_back(field.name.text);
    }
    for (const auto& [name, definition] : document.definitions) {
      known_.push_back(name);
    }
    declares_spin_ = holds(known_, "spin");
    known_.insert(known_.end(), built_in.begin(), built_in.end());
    known_.insert(known_.end(), yielding.begin(), yielding.end());
  }

  [[nodiscard]] bool declares_spin() const { return declares_spin_; }
  [[nodiscard]] bool uses_spin() const { return uses_spin_; }

  void check(const Formula& formula) {
    if (formula.kind == Formula::Kind::name && !holds(known_, formula.name)) {
      throw Mistake(formula.at, fmt::format("unknown name {}; {}", quote(formula.name),
                                            cure_for_name(formula.name)));
    }
    if (formula.kind == Formula::Kind::call && !holds(function_names(), formula.name)) {
      throw Mistake(formula.at, cure_for_call(formula.name));
    }
    uses_spin_ = uses_spin_ || formula.name == "spin";
    for (const Formula& operand : formula.operands) {
      check(operand);
    }
  }

  void require_no_circle(const Definition& definition) {
    if (finished_.contains(definition.name.text)) {
      return;
    }
    path_.push_back(definition.name.text);
    for (const Word& used : names_in(definition.formula)) {
      if (const auto start = std::ranges::find(path_, used.text); start != path_.end()) {
        throw Mistake(
            used.at,
            fmt::format(
                "the definitions run in a circle, {} -> {}; write one of them without the others",
                fmt::join(start, path_.end(), " -> "), used.text));
      }
      if (const auto found = document_->definitions.find(used.text);
          found != document_->definitions.end()) {
        require_no_circle(found->second);
      }
    }
    path_.pop_back();
    finished_.insert(definition.name.text);
  }

 private:
  [[nodiscard]] std::string cure_for_name(const std::string& name) const {
    if (name == "e" || name == "E") {
      return "write exp(x) for the exponential";
    }
    if (name == "i" || name == "I") {
      return "formulas and fields are real";
    }
    if (name == "a") {
      return "the rotation is called spin; to call it a, add a = \"spin\" to [definitions]";
    }
    if (const std::size_t mark = name.find('_');
        mark != std::string::npos && holds(known_, name.substr(0, mark))) {
      return "indices go in square brackets, none up or down, as in Ricci[a,b] and g[a,b]";
    }
    std::string near = suggest(name, known_);
    for (std::size_t cut = 1; cut < name.size(); ++cut) {
      if (holds(known_, name.substr(0, cut)) && holds(known_, name.substr(cut))) {
        return fmt::format("if a * is missing, write {} * {}", name.substr(0, cut),
                           name.substr(cut));
      }
    }
    return near.ends_with('?') ? near : "declare it in [parameters], [fields] or [definitions]";
  }

  [[nodiscard]] std::string cure_for_call(const std::string& name) const {
    if (holds(known_, name)) {
      return fmt::format(
          "{0} is not a function. For a product a * is missing: write {0} * (...). A definition "
          "takes no arguments: write {0} alone",
          name);
    }
    if (name == "abs") {
      return "abs is not analytic; write the formula that holds outside the hole";
    }
    const std::string usual = name.starts_with("arc") ? "a" + name.substr(3) : name;
    return fmt::format("unknown function {}; {}", quote(name), suggest(usual, function_names()));
  }

  const Document* document_;
  Names known_;
  bool declares_spin_ = false;
  bool uses_spin_ = false;
  Names path_;
  std::set<std::string> finished_;
};

/// A field names its families, its unknowns and its charge, and none of those may clash.
void require_distinct_waves(const Document& document) {
  std::set<std::string> taken{"polar", "axial", "metric", "h", "h1", "h2", "h3", "h4", "h5", "h6"};
  for (const FieldEntry& field : document.fields) {
    const std::string& x = field.name.text;
    const Names derived =
        field.type == FieldType::vector
            ? Names{x, x + "_polar", x + "_axial", x + "1", x + "2", x + "3", x + "4"}
            : Names{x};
    for (const std::string& name : derived) {
      if (!taken.insert(name).second) {
        throw Mistake(
            field.name.at,
            fmt::format(
                "the name {} is taken by the waves of the metric or of another field; rename {}",
                name, x));
      }
    }
    if (!document.metric && field.type != FieldType::vector &&
        std::ranges::count(document.parameters, x + "_charge", &Parameter::name) > 0) {
      throw Mistake(
          field.name.at,
          fmt::format("{0}_charge is the column for the hair of {0}; rename that parameter", x));
    }
  }
}

}  // namespace

void require_free_name(const Word& name) {
  if (holds(built_in, name.text) || holds(function_names(), name.text)) {
    throw Mistake(name.at, fmt::format("{} is built in{}; choose another name", name.text,
                                       name.text == "M"     ? ", and is 1"
                                       : name.text == "chi" ? ", as cos(theta)"
                                                            : ""));
  }
}

void require_free_column(const Word& name) {
  if (holds({"l", "m", "n", "family", "kind", "theory", "error", "status", "area", "entropy"},
            name.text)) {
    throw Mistake(
        name.at, fmt::format("{} is a column of the results; choose another name for the parameter",
                             name.text));
  }
}

void resolve_names(Document& document) {
  std::vector<const Formula*> formulas;
  const auto add = [&](const std::optional<Formula>& formula) {
    if (formula) {
      formulas.push_back(&*formula);
    }
  };
  add(document.lagrangian);
  add(document.metric);
  for (const FieldEntry& field : document.fields) {
    add(field.background);
    add(field.charge);
  }
  for (const auto& [name, definition] : document.definitions) {
    formulas.push_back(&definition.formula);
  }
  std::ranges::sort(formulas, {}, &Formula::at);

  Resolver resolver(document);
  for (const Formula* formula : formulas) {
    resolver.check(*formula);
  }
  for (const auto& [name, definition] : document.definitions) {
    resolver.require_no_circle(definition);
  }
  require_distinct_waves(document);

  std::vector<Parameter>& parameters = document.parameters;
  if (const auto spin = std::ranges::find(parameters, "spin", &Parameter::name);
      spin != parameters.end()) {
    std::rotate(parameters.begin(), spin, spin + 1);
  } else if (resolver.declares_spin()) {
    const auto defined = document.definitions.find("spin");
    throw Mistake(defined == document.definitions.end() ? 0 : defined->second.name.at,
                  "spin is the parameter J / M^2; choose another name");
  } else if (resolver.uses_spin() || !document.metric) {
    parameters.insert(parameters.begin(), sdk::spin_parameter());
  }
}

}  // namespace carillon::theory_file
