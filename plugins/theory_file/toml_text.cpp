#include "toml_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "limits.hpp"

namespace carillon::theory_file {
namespace {

bool is_among(std::string_view character, std::string_view set) {
  return set.find(character) != std::string_view::npos;
}

std::size_t quotes_at(std::string_view text, Offset at) {
  return text.substr(at).starts_with(std::string(3, text[at])) ? 3 : 1;
}

void require_utf8(std::string_view text) {
  for (Offset at = 0; at < text.size(); at += first_character(text.substr(at)).size()) {
    if (text[at] == '\0' || first_character(text.substr(at)).empty()) {
      throw Mistake(at, "the file is not text in UTF-8; save it with that encoding");
    }
  }
}

/// The cure for a line that is not TOML, where the fault shows after `before`.
std::string cure_for_line(std::string_view before, std::string_view line) {
  const std::size_t equals = line.find('=');
  const std::string_view key = line.substr(0, equals);
  if (line.starts_with("```")) {
    return "this is a Markdown fence, copied with the file; remove it";
  }
  if (line.find('\\') != std::string_view::npos) {
    return fmt::format(
        "a backslash is LaTeX or Mathematica's syntax; {}. In other text, use single quotes",
        our_syntax);
  }
  if (equals == std::string_view::npos) {
    return "a line is key = value, a [section], or a comment after #. A formula over several "
           "lines goes in triple quotes";
  }
  if (key.find('(') != std::string_view::npos) {
    return "a definition takes no arguments; write f = \"...\", and use it as f";
  }
  if (key.find('[') != std::string_view::npos) {
    return R"(a key with indices goes in quotes, as in "T[a,b]" = "...")";
  }
  if (before.size() > equals && line.find_first_of("\"'{[", equals) == std::string_view::npos) {
    return "a formula or a name goes in quotes, and a number is written as 0.5 or 1e-3";
  }
  return {};
}

}  // namespace

TomlText::TomlText(std::string_view text) : text_(text) {
  if (text.size() > limits::file_bytes) {
    throw Mistake(0,
                  fmt::format("the file is longer than the limit of {} bytes", limits::file_bytes));
  }
  require_utf8(text);
  for (Offset at = 0; at < text.size();) {
    if (text[at] == '#') {
      at = std::min(text.find_first_of("\r\n", at), text.size());
    } else {
      at = text[at] == '"' || text[at] == '\'' ? pass_string(at) : pass_character(at);
    }
  }
  append("\n", text.size());
  try {
    root_ = toml::parse(code_);
  } catch (const toml::parse_error& error) {
    refuse(error);
  }
}

void TomlText::append(std::string_view part, Offset from) {
  code_ += part;
  const bool typed = part.data() == text_.data() + from;
  for (std::size_t k = 0; k < part.size(); k += first_character(part.substr(k)).size()) {
    origins_.back().push_back(typed ? from + k : from);
    if (part[k] == '\n') {
      origins_.emplace_back();
    }
  }
}

Offset TomlText::pass_character(Offset at) {
  const std::string_view character = first_character(text_.substr(at));
  if (character.size() == 1) {
    brackets_ += is_among(character, "[{")                    ? 1
                 : is_among(character, "]}") && brackets_ > 0 ? -1
                                                              : 0;
    dots_ = is_among(character, "\n,=") ? 0 : dots_ + (character == "." ? 1 : 0);
    // toml++ recurses on both.
    if (brackets_ > limits::nesting || dots_ > limits::nesting) {
      throw Mistake(at, fmt::format("brackets or dotted keys are nested past the limit of {}",
                                    limits::nesting));
    }
    append(character, at);
  } else if (!spelled_out(character).empty()) {
    append(spelled_out(character), at);
  } else if (is_among(character, "\u00A0\u2009\u202F\u3000")) {
    append(" ", at);
  } else if (is_among(character, "‘’“”„«»")) {
    throw Mistake(at, "this is a curly quote; type a straight one (\")");
  } else if (!is_among(character, "\uFEFF\u200B")) {
    throw Mistake(
        at, fmt::format("{} cannot stand outside quotes; type keys and numbers in plain ASCII",
                        quote(character)));
  }
  return at + character.size();
}

std::string_view TomlText::string_at(Offset at) const {
  if (at >= text_.size() || (text_[at] != '"' && text_[at] != '\'')) {
    throw Mistake(at, "a text in quotes is expected here");
  }
  const std::string closing(quotes_at(text_, at), text_[at]);
  const Offset start = at + closing.size();
  for (Offset end = start; end < text_.size() && (closing.size() == 3 || text_[end] != '\n');
       end += text_[at] == '"' && text_[end] == '\\' ? 2 : 1) {
    if (text_.substr(end).starts_with(closing)) {
      return text_.substr(start, end - start);
    }
  }
  throw Mistake(
      at,
      "this quote is never closed; close it, and put a formula of several lines in triple quotes");
}

Offset TomlText::pass_string(Offset at) {
  const std::size_t size = string_at(at).size() + 2 * quotes_at(text_, at);
  append(text_.substr(at, size), at);
  return at + size;
}

Offset TomlText::offset_of(const toml::source_region& region) const {
  const std::size_t line = std::max<std::size_t>(region.begin.line, 1) - 1;
  if (line >= origins_.size() || origins_[line].empty()) {
    return text_.size();
  }
  return origins_[line][std::clamp<std::size_t>(region.begin.column, 1, origins_[line].size()) - 1];
}

void TomlText::refuse(const toml::parse_error& error) const {
  const Offset at = offset_of(error.source());
  if (error.description().find("redefine") != std::string_view::npos) {
    throw Mistake(at, "this key or section is given twice; keep one");
  }
  const std::size_t start = text_.substr(0, at).rfind('\n') + 1;
  const std::string_view line = text_.substr(start, text_.find('\n', at) - start);
  const std::string cure = cure_for_line(text_.substr(start, at - start), line);
  throw Mistake(at, cure.empty() ? "this is not TOML; check the brackets, commas and quotes up to "
                                   "here. A table in braces stays on one line"
                                 : cure);
}

}  // namespace carillon::theory_file
