// Results as rows under named columns, which every format prints in its own way:
//
//   write_sheet(std::cout, modes_sheet(plan, results), Format::csv);
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>
#include <variant>
#include <vector>

namespace carillon {

enum class Format { table, csv, json };

/// Of the JSON and of the CSV's columns. Adding a key or a column does not change it.
inline constexpr int output_format_version = 1;

/// A computed number. CSV and JSON keep all its digits, and the table those that `error` allows.
struct Estimate {
  double value = 0;
  double error = 0;
};

/// An error or a residual. The table rounds it up to two digits.
struct Bound {
  double value = 0;
};

/// A plain double is exact, as a parameter is. A monostate is an empty cell.
using Cell = std::variant<std::monostate, std::int64_t, double, Estimate, Bound, std::string>;
using Row = std::vector<Cell>;

/// One fact about how to read the results.
struct Convention {
  std::string name;
  std::string text;
};

struct Sheet {
  /// "modes", "spectrum", "background", "plugins" or "parameters".
  std::string kind;
  /// Empty unless every row is of one theory.
  std::string theory;
  std::vector<Convention> conventions;
  std::vector<std::string> columns;
  std::size_t size = 0;
  /// Rows are made on demand, so that a long sweep is not held twice.
  std::function<Row(std::size_t)> row;
  /// What the rows cannot say, such as that a search found nothing. CSV leaves them out.
  std::vector<std::string> notes;
  /// Columns that would tell a reader nothing here. Tables leave them out; CSV and JSON never do.
  std::vector<std::string> unshown{};
};

void write_table(std::ostream& out, const Sheet& sheet);
void write_csv(std::ostream& out, const Sheet& sheet);
void write_json(std::ostream& out, const Sheet& sheet);
void write_sheet(std::ostream& out, const Sheet& sheet, Format format);

/// A cell as the table shows it.
[[nodiscard]] std::string display_text(const Cell& cell);

/// A cell as one field of a CSV line: quoted if need be, and never a spreadsheet's formula.
[[nodiscard]] std::string csv_field(const Cell& cell);

}  // namespace carillon
