// CSV with the quoting of RFC 4180: one header line, no comments, and every digit.
#include <fmt/format.h>

#include <ostream>

#include "carillon/writers/sheet.hpp"
#include "writers/cell_number.hpp"

namespace carillon {
namespace {

/// A spreadsheet runs such text as a formula, quoted or not.
bool starts_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos &&
         std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

std::string text_field(const std::string& text) {
  std::string safe = starts_formula(text) ? "'" + text : text;
  // Semicolons and tabs are quoted too: some spreadsheets split on them.
  if (safe.find_first_of(",;\t\"\r\n") == std::string::npos) {
    return safe;
  }
  std::string quoted = "\"";
  for (const char letter : safe) {
    quoted.append(letter == '"' ? 2 : 1, letter);
  }
  return quoted + '"';
}

void write_line(std::ostream& out, const Row& row) {
  std::string line;
  for (std::size_t k = 0; k < row.size(); ++k) {
    line += k == 0 ? "" : ",";
    line += csv_field(row[k]);
  }
  out << line << '\n';
}

}  // namespace

std::string csv_field(const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) {
    return text_field(*text);
  }
  if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
    return std::to_string(*integer);
  }
  if (const std::optional<double> number = real_number(cell)) {
    const std::string digits = fmt::format("{}", *number);
    // A reader that guesses types should take a column of reals for reals, whatever its values.
    return digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits;
  }
  return {};
}

void write_csv(std::ostream& out, const Sheet& sheet) {
  write_line(out, Row(sheet.columns.begin(), sheet.columns.end()));
  for (std::size_t i = 0; i < sheet.size; ++i) {
    write_line(out, sheet.row(i));
  }
}

}  // namespace carillon
