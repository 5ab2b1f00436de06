#include "report/html_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "text/markup.hpp"

namespace carillon {
namespace {

constexpr std::size_t most_rows = 2000;

/// Empty if the sheet has no such column.
std::vector<std::string> statuses_of(const Sheet& sheet) {
  const auto column = std::ranges::find(sheet.columns, "status");
  std::vector<std::string> statuses;
  for (std::size_t i = 0; i < sheet.size && column != sheet.columns.end(); ++i) {
    statuses.push_back(display_text(sheet.row(i).at(column - sheet.columns.begin())));
  }
  return statuses;
}

std::string verdict(const std::vector<std::string>& statuses) {
  std::map<std::string, std::size_t> counts;
  for (const std::string& status : statuses) {
    ++counts[status];
  }
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [status, count] : counts) {
    parts.push_back(fmt::format("{} {}", count, escaped(status)));
  }
  return fmt::format("<p class=\"{}\">{} {}: {}.</p>\n",
                     counts["converged"] == statuses.size() ? "verdict" : "verdict alert",
                     statuses.size(), statuses.size() == 1 ? "row" : "rows",
                     fmt::join(parts, ", "));
}

/// The theory and the parameters that never vary are said once, which keeps `status` in view.
struct Columns {
  std::vector<std::size_t> shown;
  std::vector<std::string> common;
};

Columns choose_columns(const Sheet& sheet, const Description& description) {
  std::map<std::size_t, std::set<std::string>> values;
  for (std::size_t k = 0; k < sheet.columns.size(); ++k) {
    if (sheet.columns[k] == "theory" ||
        std::ranges::count(description.parameters, sheet.columns[k], &Parameter::name) > 0) {
      values[k];
    }
  }
  for (std::size_t i = 0; i < sheet.size; ++i) {
    const Row row = sheet.row(i);
    for (auto& [k, seen] : values) {
      if (seen.size() < 2) {
        seen.insert(display_text(row.at(k)));
      }
    }
  }
  Columns columns;
  for (std::size_t k = 0; k < sheet.columns.size(); ++k) {
    if (values[k].size() == 1) {
      columns.common.push_back(escaped(sheet.columns[k] + " = " + *values[k].begin()));
    } else if (std::ranges::count(sheet.unshown, sheet.columns[k]) == 0) {
      columns.shown.push_back(k);
    }
  }
  return columns;
}

std::string html_row(const Sheet& sheet, const Columns& columns, const Row& row,
                     const std::string& status) {
  std::string html = status.empty() ? "<tr>" : fmt::format("<tr class=\"{}\">", escaped(status));
  for (const std::size_t k : columns.shown) {
    const bool text = std::holds_alternative<std::string>(row[k]);
    const char* kind = sheet.columns[k] == "message"  ? " class=\"message\""
                       : sheet.columns[k] == "status" ? " class=\"status\""
                       : text                         ? " class=\"text\""
                                                      : "";
    html += fmt::format("<td{}>{}</td>", kind, escaped(display_text(row[k])));
  }
  return html + "</tr>\n";
}

}  // namespace

std::string html_table(const Sheet& sheet, const Description& description) {
  const std::vector<std::string> statuses = statuses_of(sheet);
  std::string html = statuses.empty() ? "" : verdict(statuses);
  for (const std::string& note : sheet.notes) {
    html += fmt::format("<p class=\"note\">{}</p>\n", escaped(note));
  }
  if (sheet.size > most_rows) {
    html += fmt::format(
        "<p class=\"note\">Only {} rows are shown, chosen first among those that did not converge. "
        "The CSV file has them all.</p>\n",
        most_rows);
  }

  const Columns columns = choose_columns(sheet, description);
  if (!columns.common.empty()) {
    html += fmt::format("<p>In every row: {}.</p>\n", fmt::join(columns.common, ", "));
  }
  html += "<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr>";
  for (const std::size_t k : columns.shown) {
    html += fmt::format("<th scope=\"col\">{}</th>", escaped(sheet.columns[k]));
  }
  html += "</tr></thead>\n<tbody>\n";
  const std::size_t doubtful = statuses.size() - std::ranges::count(statuses, "converged");
  std::size_t doubtful_room = std::min(doubtful, most_rows);
  std::size_t other_room = most_rows - doubtful_room;
  for (std::size_t i = 0; i < sheet.size; ++i) {
    const std::string status = statuses.empty() ? "" : statuses[i];
    std::size_t& room = status.empty() || status == "converged" ? other_room : doubtful_room;
    if (room > 0) {
      --room;
      html += html_row(sheet, columns, sheet.row(i), status);
    }
  }
  html += "</tbody></table></div>\n<dl>\n";
  for (const Convention& convention : sheet.conventions) {
    html +=
        fmt::format("<dt>{}</dt><dd>{}</dd>\n", escaped(convention.name), escaped(convention.text));
  }
  return html + "</dl>\n";
}

}  // namespace carillon
