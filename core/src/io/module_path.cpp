#include "module_path.hpp"

#include <dlfcn.h>
#include <link.h>

#include <string>

namespace carillon {
namespace {

/// Its address is in this binary, whatever another one exports.
void landmark() {}

}  // namespace

std::filesystem::path module_path(std::string_view name) {
  Dl_info owner{};
  link_map* library = nullptr;
  dladdr1(reinterpret_cast<void*>(&landmark), &owner, reinterpret_cast<void**>(&library),
          RTLD_DL_LINKMAP);
  const bool shared = library != nullptr && library->l_name[0] != '\0';
  std::error_code ignored;
  const std::filesystem::path binary =
      std::filesystem::canonical(shared ? library->l_name : "/proc/self/exe", ignored);
  return binary.parent_path().parent_path() / "lib/carillon" / (std::string(name) + ".module");
}

}  // namespace carillon
