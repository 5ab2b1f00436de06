#include "carillon/store/output_file.hpp"

#include <fmt/format.h>

#include <system_error>

#include "store/file.hpp"

namespace carillon {

namespace fs = std::filesystem;

void write_atomically(const fs::path& path, const std::function<void(const fs::path&)>& write) {
  // A fixed name, so that the next run replaces what a killed one left.
  const fs::path partial =
      fs::path(path).replace_filename("." + path.filename().string() + ".part");
  std::error_code error;
  try {
    write(partial);
    File(partial, File::Access::read).sync();
    fs::rename(partial, path, error);
    if (error) {
      throw StoreError(fmt::format("cannot write {}: {}", path.string(), error.message()));
    }
  } catch (...) {
    fs::remove(partial, error);
    throw;
  }
  File(fs::absolute(path).parent_path(), File::Access::read).sync();
}

void write_atomically(const fs::path& path, std::string_view contents) {
  write_atomically(path, [&](const fs::path& partial) {
    File file(partial, File::Access::replace);
    file.write(0, contents);
    file.close();
  });
}

}  // namespace carillon
