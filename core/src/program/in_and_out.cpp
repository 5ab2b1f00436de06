#include "program/in_and_out.hpp"

#include <fstream>
#include <iostream>

#include "carillon/store/output_file.hpp"
#include "program/console.hpp"

namespace carillon {

void publish(const Options& options, const Sheet& sheet) {
  // Saved first, since a closed pipe ends the process.
  if (!options.out.empty()) {
    const std::filesystem::path target = options.out / (sheet.kind + ".csv");
    write_atomically(target, [&](const std::filesystem::path& temporary) {
      std::ofstream file(temporary, std::ios::binary);
      write_csv(file, sheet);
      file.close();
      if (!file) {
        throw StoreError("cannot write \"" + target.string() + "\"; is the disk full?");
      }
    });
  }
  write_sheet(std::cout, sheet, options.format);
  std::cout.flush();
}

}  // namespace carillon
