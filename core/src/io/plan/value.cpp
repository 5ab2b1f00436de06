#include "plan/value.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "carillon/plan/plan.hpp"
#include "solve/refusals.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

std::string what_it_is(const Value& value) {
  switch (value.kind) {
    case Value::Kind::table:
      return "a table";
    case Value::Kind::list:
      return "a list";
    case Value::Kind::text:
      return fmt::format("the string \"{}\"", excerpt(value.text));
    case Value::Kind::boolean:
      return "the boolean " + value.text;
    case Value::Kind::date:
      return "the date or time " + excerpt(value.text);
    default:
      return "the number " + excerpt(value.text);
  }
}

bool is_number(const Value& value) {
  return value.kind == Value::Kind::integer || value.kind == Value::Kind::real;
}

/// For a number that was written as a string.
std::string_view quoting_cure(const Value& value) {
  if (value.kind != Value::Kind::text || value.text.find_first_of("0123456789") > 2) {
    return "";
  }
  return value.text.find(',') == std::string::npos
             ? "; write it as in 2, 0.5 or 1e-8, with no quotes"
             : "; write it with a decimal point and no quotes, and a list in brackets";
}

}  // namespace

std::string Source::at(std::size_t line) const {
  return is_file && line > 0 ? fmt::format("{}:{}", name, line) : name;
}

std::string Value::remark(const std::string& words) const {
  return fmt::format("{}: {}{}{}", source->at(line), path, path.empty() ? "" : ": ", words);
}

void Value::refuse(const std::string& problem) const { throw InputError(remark(problem)); }

void Value::refuse_if(const std::string& problem) const {
  if (!problem.empty()) {
    refuse(problem);
  }
}

void Value::refuse_type(std::string_view expected) const {
  refuse(fmt::format("expected {}, but found {}", expected, what_it_is(*this)));
}

double Value::as_real() const {
  if (!is_number(*this)) {
    refuse(
        fmt::format("expected a number, but found {}{}", what_it_is(*this), quoting_cure(*this)));
  }
  refuse_if(finite_refusal(number, text));
  // Adding zero turns -0.0 into 0.0.
  return number + 0.0;
}

double Value::as_positive() const {
  refuse_if(positive_refusal(as_real(), text));
  return number;
}

int Value::as_integer(int lowest, int highest) const {
  if (!is_number(*this) || number != std::round(number)) {
    refuse(
        fmt::format("expected an integer, but found {}{}", what_it_is(*this), quoting_cure(*this)));
  }
  refuse_if(bounds_refusal(number, text, lowest, highest));
  return static_cast<int>(number);
}

bool Value::as_boolean() const {
  if (kind != Kind::boolean) {
    refuse_type("true or false, with no quotes");
  }
  return number != 0;
}

const std::string& Value::as_text() const {
  if (kind != Kind::text) {
    refuse_type("a name in quotes");
  }
  if (text != printable(text)) {
    refuse("the string holds a control character; write a path with / and not \\");
  }
  return text;
}

std::size_t Value::as_one_of(const std::vector<std::string>& names, std::string_view singular,
                             std::string_view plural) const {
  if (kind != Kind::text) {
    refuse_type(fmt::format("a name in quotes ({})", fmt::join(names, ", ")));
  }
  refuse_if(name_refusal(text, names, singular, plural));
  return static_cast<std::size_t>(std::ranges::find(names, text) - names.begin());
}

std::vector<Value> Value::one_or_many() const {
  if (kind != Kind::list) {
    return {*this};
  }
  if (items.empty()) {
    refuse("the list is empty; give at least one value");
  }
  return items;
}

const Value* Value::find(std::string_view name) const {
  const auto found = std::ranges::find(items, name, &Value::key);
  return found == items.end() ? nullptr : &*found;
}

const Value& Value::require(std::string_view name, std::string_view example) const {
  const Value* entry = find(name);
  if (entry == nullptr) {
    refuse(fmt::format("the key \"{0}\" is missing; add it, as in {0} = {1}", name, example));
  }
  return *entry;
}

}  // namespace carillon
