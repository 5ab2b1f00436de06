#include "plan/document.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <iterator>

#include "carillon/plan/read_plan.hpp"
#include "plan/screen.hpp"
#include "plan/syntax_cure.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

class Parser {
 public:
  Parser(std::string_view text, Source source)
      : source_(std::make_shared<const Source>(std::move(source))),
        code_(screened(text, *source_)) {
    for (std::string_view rest = code_; !rest.empty(); rest.remove_prefix(rest.find('\n') + 1)) {
      const std::string_view line = rest.substr(0, rest.find('\n'));
      lines_.push_back(line);
      columns_.emplace_back();
      std::ranges::remove_copy_if(line, std::back_inserter(columns_.back()), continues_character);
    }
  }

  Value parse() {
    try {
      Value root = convert(toml::parse(code_), "");
      root.line = 0;
      return root;
    } catch (const toml::parse_error& error) {
      refuse(error);
    }
  }

 private:
  [[noreturn]] void refuse(const toml::parse_error& error) const {
    const toml::source_position place = error.source().begin;
    const std::size_t number = std::clamp<std::size_t>(place.line, 1, lines_.size());
    const std::string_view line = lines_[number - 1];
    const std::string reason = printable(error.description());
    const bool repeated = reason.find("redefine") != std::string::npos;
    std::string problem = repeated ? "this key or section is given twice; keep one, or write a list"
                                   : syntax_cure(line, place.column);
    if (problem.empty()) {
      problem = fmt::format(
          "this is not TOML ({}); check the brackets, commas and quotes up to here", reason);
    }
    throw InputError(fmt::format("{}: {}\n    {}", source_->at(number), problem, excerpt(line)));
  }

  /// A scalar as it was typed.
  [[nodiscard]] std::string spelling(const toml::source_region& region) const {
    const std::string& line = columns_.at(region.begin.line - 1);
    const std::size_t start = std::min<std::size_t>(region.begin.column - 1, line.size());
    return line.substr(start, line.find_first_of(" \t,]}", start) - start);
  }

  Value convert(const toml::node& node, const std::string& path) {
    Value value{.source = source_, .line = node.source().begin.line, .path = path};
    if (++count_ > limits::values) {
      value.refuse(fmt::format("the input has more values than the limit of {}; use ranges",
                               limits::values));
    }
    if (const toml::table* table = node.as_table()) {
      add_entries(value, *table);
    } else if (const toml::array* array = node.as_array()) {
      value.kind = Value::Kind::list;
      add_elements(value, *array);
    } else if (const auto* string = node.as_string()) {
      value.kind = Value::Kind::text;
      value.text = string->get();
    } else {
      value.text = spelling(node.source());
      set_scalar(value, node);
    }
    return value;
  }

  static void set_scalar(Value& value, const toml::node& node) {
    if (const auto* integer = node.as_integer()) {
      value.kind = Value::Kind::integer;
      value.number = static_cast<double>(integer->get());
    } else if (const auto* real = node.as_floating_point()) {
      value.kind = Value::Kind::real;
      value.number = real->get();
    } else if (const auto* boolean = node.as_boolean()) {
      value.kind = Value::Kind::boolean;
      value.number = boolean->get() ? 1 : 0;
    } else {
      value.kind = Value::Kind::date;
    }
  }

  void add_entries(Value& value, const toml::table& table) {
    for (const auto& [key, node] : table) {
      const std::string path =
          value.path + (value.path.empty() ? "" : ".") + std::string(key.str());
      value.items.push_back(convert(node, excerpt(path)));
      value.items.back().key = key.str();
    }
    // toml++ sorts by name, but the first mistake reported should be the first in the file.
    std::ranges::stable_sort(value.items, {}, &Value::line);
  }

  void add_elements(Value& value, const toml::array& array) {
    toml::source_position after_comma{};
    for (const toml::node& node : array) {
      const toml::source_position start = node.source().begin;
      Value element = convert(node, value.path);
      element.follows_bare_comma = start == after_comma;
      after_comma = {start.line, static_cast<unsigned>(start.column + element.text.size() + 1)};
      value.items.push_back(std::move(element));
    }
  }

  std::shared_ptr<const Source> source_;
  std::string code_;
  std::vector<std::string_view> lines_;
  /// The lines with one byte for each character, since toml++ counts columns in characters.
  std::vector<std::string> columns_;
  std::size_t count_ = 0;
};

}  // namespace

Value parse_document(std::string_view text, Source source) {
  return Parser(text, std::move(source)).parse();
}

}  // namespace carillon
