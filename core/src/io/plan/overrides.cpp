// --set: one assignment, parsed like a file of one line and merged into the document.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "carillon/plan/plan.hpp"
#include "plan/decode.hpp"
#include "plan/document.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \n"), text.size()));
  return text.substr(0, text.find_last_not_of(" \n") + 1);
}

/// The shell has taken the quotes off such a value, if it had any.
bool is_bare_text(std::string_view value) {
  if (value.empty() || value.find_first_of("[{\"'") == 0) {
    return false;
  }
  for (const std::string_view word : {"true", "false", "nan", "inf"}) {
    if (value == word) {
      return false;
    }
  }
  const bool imaginary = value.ends_with('i') || value.ends_with('j');
  return std::isalpha(static_cast<unsigned char>(value.front())) != 0 || imaginary ||
         value.find('/') != std::string_view::npos || value.ends_with(".so");
}

std::string in_quotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    quoted += letter == '"' || letter == '\\' ? "\\" : "";
    quoted += letter;
  }
  return quoted + '"';
}

bool is_repeated_section(const Value& value) {
  return value.kind == Value::Kind::list && !value.items.empty() &&
         std::ranges::all_of(value.items,
                             [](const Value& item) { return item.kind == Value::Kind::table; });
}

/// `change` has one entry, and the value to set lies `depth` tables below that.
void merge(Value& table, const Value& change, std::ptrdiff_t depth) {
  const Value& entry = change.items.front();
  const auto old = std::ranges::find(table.items, entry.key, &Value::key);
  if (old == table.items.end()) {
    table.items.push_back(entry);
  } else if (depth > 0 && old->kind == Value::Kind::table) {
    merge(*old, entry, depth - 1);
  } else if (depth > 0 && is_repeated_section(*old)) {
    for (Value& repeat : old->items) {
      merge(repeat, entry, depth - 1);
    }
  } else {
    *old = entry;
  }
}

}  // namespace

void apply_override(Value& document, const std::string& assignment) {
  const Source source{.name = "--set " + excerpt(assignment), .is_file = false};
  const std::string text = decode(assignment, source.name);
  const std::size_t equals = text.find('=');
  const std::string_view key = trimmed(std::string_view(text).substr(0, equals));
  const auto in_key = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '-' || letter == '.';
  };
  if (equals == std::string::npos || key.empty() || !std::ranges::all_of(key, in_key) ||
      std::ranges::count(text, '\n') > 1) {
    throw InputError(source.name + ": write section.key=value, as in solver.tolerance=1e-9");
  }
  const std::string_view value = trimmed(std::string_view(text).substr(equals + 1));
  const std::string line =
      fmt::format("{} = {}", key, is_bare_text(value) ? in_quotes(value) : std::string(value));
  merge(document, parse_document(line, source), std::ranges::count(key, '.'));
}

}  // namespace carillon
