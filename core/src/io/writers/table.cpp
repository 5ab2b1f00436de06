// The table for people: conventions above, numbers aligned on their points, notes below.
#include <algorithm>
#include <ostream>

#include "carillon/writers/sheet.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

/// The room that a column's cells take before and after their decimal point. Text lies after it.
struct Layout {
  std::size_t before = 0;
  std::size_t after = 0;
  std::size_t heading = 0;
  bool numeric = false;
  bool shown = false;

  [[nodiscard]] std::size_t width() const { return std::max(before + after, heading); }
};

std::size_t before_point(const Cell& cell, const std::string& text) {
  return std::holds_alternative<std::string>(cell)
             ? 0
             : std::min(text.find_first_of(".e"), text.size());
}

std::vector<Layout> measure(const Sheet& sheet) {
  std::vector<Layout> layouts(sheet.columns.size());
  for (std::size_t i = 0; i < sheet.size; ++i) {
    const Row row = sheet.row(i);
    for (std::size_t k = 0; k < layouts.size(); ++k) {
      const std::string text = display_text(row[k]);
      const std::size_t before =
          std::holds_alternative<std::monostate>(row[k]) ? 0 : before_point(row[k], text);
      layouts[k].before = std::max(layouts[k].before, before);
      layouts[k].after = std::max(layouts[k].after, character_count(text) - before);
      layouts[k].numeric = layouts[k].numeric || before > 0;
      layouts[k].shown = layouts[k].shown || !text.empty();
    }
  }
  for (std::size_t k = 0; k < layouts.size(); ++k) {
    layouts[k].heading = character_count(sheet.columns[k]);
    // The theory is in the header.
    layouts[k].shown = layouts[k].shown && sheet.columns[k] != "theory" &&
                       std::ranges::count(sheet.unshown, sheet.columns[k]) == 0;
  }
  return layouts;
}

std::size_t indent(const Cell& cell, const std::string& text, const Layout& layout) {
  if (!layout.numeric) {
    return 0;
  }
  if (std::holds_alternative<std::string>(cell) || std::holds_alternative<std::monostate>(cell)) {
    return layout.width() - character_count(text);
  }
  return layout.width() - layout.after - before_point(cell, text);
}

void write_line(std::ostream& out, const Row& row, const std::vector<Layout>& layouts) {
  std::string line;
  for (std::size_t k = 0; k < layouts.size(); ++k) {
    if (layouts[k].shown) {
      const std::string text = display_text(row[k]);
      const std::size_t left = indent(row[k], text, layouts[k]);
      line.append(left, ' ').append(text);
      line.append(layouts[k].width() - left - character_count(text) + 2, ' ');
    }
  }
  out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
}

}  // namespace

void write_table(std::ostream& out, const Sheet& sheet) {
  if (!sheet.theory.empty()) {
    out << "# theory: " << printable(sheet.theory) << '\n';
  }
  for (const Convention& convention : sheet.conventions) {
    out << "# " << printable(convention.name) << ": " << printable(convention.text) << '\n';
  }
  if (sheet.size > 0) {
    const std::vector<Layout> layouts = measure(sheet);
    write_line(out, Row(sheet.columns.begin(), sheet.columns.end()), layouts);
    for (std::size_t i = 0; i < sheet.size; ++i) {
      write_line(out, sheet.row(i), layouts);
    }
  }
  for (const std::string& note : sheet.notes) {
    out << "# " << printable(note) << '\n';
  }
}

}  // namespace carillon
