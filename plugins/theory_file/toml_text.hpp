// The file as TOML, and the way back from a TOML node to the text that was typed.
//
// TOML has no Greek letters in bare keys, so they are spelled out before it is parsed. Formulas are
// read from the file itself, which keeps every column exact.
#pragma once

#include <toml++/toml.h>

#include <string>
#include <string_view>
#include <vector>

#include "text.hpp"

namespace carillon::theory_file {

class TomlText {
 public:
  /// Throws Mistake. `text` must outlive this.
  explicit TomlText(std::string_view text);

  [[nodiscard]] const toml::table& root() const { return root_; }
  [[nodiscard]] Offset offset_of(const toml::source_region& region) const;
  /// What stands between the quotes of the string that starts at `at`, within the file's text.
  [[nodiscard]] std::string_view string_at(Offset at) const;
  [[nodiscard]] Offset offset_of(std::string_view part) const { return part.data() - text_.data(); }

 private:
  void append(std::string_view part, Offset from);
  /// These take what starts at `at`, and return the place after it.
  Offset pass_character(Offset at);
  Offset pass_string(Offset at);
  [[noreturn]] void refuse(const toml::parse_error& error) const;

  std::string_view text_;
  std::string code_;
  /// For each line of code_, where each of its characters came from.
  std::vector<std::vector<Offset>> origins_{1};
  int brackets_ = 0;
  int dots_ = 0;
  toml::table root_;
};

}  // namespace carillon::theory_file
