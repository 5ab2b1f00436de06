#include "carillon/writers/sheet.hpp"

namespace carillon {

void write_sheet(std::ostream& out, const Sheet& sheet, Format format) {
  switch (format) {
    case Format::table:
      write_table(out, sheet);
      break;
    case Format::csv:
      write_csv(out, sheet);
      break;
    case Format::json:
      write_json(out, sheet);
      break;
  }
}

}  // namespace carillon
