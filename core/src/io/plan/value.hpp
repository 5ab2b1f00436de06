// A value of the input, which knows where it was typed and refuses to be read as what it is not.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace carillon {

/// A file, or one --set.
struct Source {
  std::string name;
  bool is_file = true;

  /// "name:line", or the name alone if there is no line to give.
  [[nodiscard]] std::string at(std::size_t line) const;
};

struct Value {
  enum class Kind { table, list, text, integer, real, boolean, date };

  Kind kind = Kind::table;
  std::shared_ptr<const Source> source;
  std::size_t line = 0;
  /// The value's own key, and its keys from the top for messages: "solver.tolerance".
  std::string key;
  std::string path;
  /// A string's content, or any other scalar as it was typed.
  std::string text;
  double number = 0;
  /// In a list: whether only a comma parts it from the element before, as in a decimal comma.
  bool follows_bare_comma = false;
  /// A list's elements, or a table's entries in the order typed.
  std::vector<Value> items;

  /// "file:line: path: text".
  [[nodiscard]] std::string remark(const std::string& words) const;
  /// Throws InputError with that remark.
  [[noreturn]] void refuse(const std::string& problem) const;
  /// The same, unless the problem is empty.
  void refuse_if(const std::string& problem) const;
  [[noreturn]] void refuse_type(std::string_view expected) const;

  /// Finite. An integer will do.
  [[nodiscard]] double as_real() const;
  [[nodiscard]] double as_positive() const;
  /// A real number that is whole will do.
  [[nodiscard]] int as_integer(int lowest, int highest) const;
  [[nodiscard]] bool as_boolean() const;
  [[nodiscard]] const std::string& as_text() const;
  /// The index of the text in `names`. The other two say, for a message, what the names are.
  [[nodiscard]] std::size_t as_one_of(const std::vector<std::string>& names,
                                      std::string_view singular, std::string_view plural) const;

  /// The elements of a list that is not empty, or the value alone if it is not a list.
  [[nodiscard]] std::vector<Value> one_or_many() const;

  /// A table's entry, or null.
  [[nodiscard]] const Value* find(std::string_view name) const;
  /// `example` shows how to write the entry if it is missing.
  [[nodiscard]] const Value& require(std::string_view name, std::string_view example) const;
};

}  // namespace carillon
