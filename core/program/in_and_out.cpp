#include "program/in_and_out.hpp"

#include <fstream>
#include <iostream>

#include "carillon/run/threads.hpp"
#include "carillon/store/output_file.hpp"
#include "program/console.hpp"

namespace carillon {

void publish(const Options& options, const Sheet& sheet, const std::function<Warnings()>& report) {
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
    with_threads(options.threads, [&] {
      for (const std::string& warning : report()) {
        print_warning(options, warning);
      }
    });
  }
  write_sheet(std::cout, sheet, options.format);
  std::cout.flush();
}

}  // namespace carillon
