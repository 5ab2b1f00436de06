#include "plugin/library_file.hpp"

#include <dlfcn.h>
#include <elf.h>
#include <fmt/format.h>
#include <link.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstddef>
#include <cstring>
#include <fstream>
#include <optional>
#include <system_error>
#include <vector>

#include "carillon/interface/plugin.hpp"
#include "carillon/plugin/loader.hpp"

namespace carillon {
namespace {

using FileHeader = ElfW(Ehdr);
using Segment = ElfW(Phdr);
using Section = ElfW(Shdr);
using Symbol = ElfW(Sym);

/// The header of the running code, which says what kind of machine this is.
const FileHeader& own_header() {
  Dl_info info{};
  dladdr(reinterpret_cast<const void*>(&own_header), &info);
  return *static_cast<const FileHeader*>(info.dli_fbase);
}

/// A file read by offset, where a read past the end is a refusal.
class LibraryFile {
 public:
  explicit LibraryFile(std::filesystem::path path) : path_(std::move(path)) {
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(path_, error);
    if (status.type() == std::filesystem::file_type::not_found) {
      refuse("does not exist");
    }
    if (error) {
      refuse("cannot be read: " + error.message());
    }
    if (!is_regular_file(status)) {
      refuse(is_directory(status) ? "is a directory; name the shared library, NAME.so"
                                  : "is not a shared library");
    }
    stream_.open(path_, std::ios::binary | std::ios::ate);
    if (!stream_) {
      refuse("cannot be read: " + std::generic_category().message(errno));
    }
    size_ = static_cast<std::uint64_t>(stream_.tellg());
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw PluginError(fmt::format("the plugin file \"{}\" {}", path_.string(), cause));
  }

  [[noreturn]] void refuse_as_damaged() const {
    refuse("is truncated or damaged; copy or build it again");
  }

  [[nodiscard]] std::uint64_t size() const { return size_; }

  void require(std::uint64_t offset, std::uint64_t bytes) const {
    if (offset > size_ || bytes > size_ - offset) {
      refuse_as_damaged();
    }
  }

  template <class T>
  std::vector<T> read(std::uint64_t offset, std::uint64_t count) {
    require(offset, count * sizeof(T));
    std::vector<T> items(count);
    stream_.seekg(static_cast<std::streamoff>(offset));
    if (!stream_.read(reinterpret_cast<char*>(items.data()),
                      static_cast<std::streamsize>(count * sizeof(T)))) {
      refuse_as_damaged();
    }
    return items;
  }

 private:
  std::filesystem::path path_;
  std::ifstream stream_;
  std::uint64_t size_ = 0;
};

FileHeader read_header(LibraryFile& file) {
  if (file.size() < SELFMAG ||
      std::memcmp(file.read<char>(0, SELFMAG).data(), ELFMAG, SELFMAG) != 0) {
    file.refuse("is not a shared library for Linux; name the NAME.so that the plugin's build made");
  }
  const FileHeader header = file.read<FileHeader>(0, 1).front();
  const FileHeader& own = own_header();
  if (header.e_ident[EI_CLASS] != own.e_ident[EI_CLASS] ||
      header.e_ident[EI_DATA] != own.e_ident[EI_DATA] || header.e_machine != own.e_machine) {
    file.refuse("was built for another kind of processor; build it on this machine");
  }
  if (header.e_type != ET_DYN) {
    file.refuse("is a program or an object file, not a shared library");
  }
  if (header.e_phentsize != sizeof(Segment) || header.e_shentsize != sizeof(Section)) {
    file.refuse_as_damaged();
  }
  return header;
}

std::optional<Symbol> find_entry(LibraryFile& file, const std::vector<Section>& sections,
                                 const char* wanted) {
  for (const Section& table : sections) {
    if (table.sh_type != SHT_DYNSYM || table.sh_link >= sections.size()) {
      continue;
    }
    const Section& strings = sections[table.sh_link];
    std::vector<char> names = file.read<char>(strings.sh_offset, strings.sh_size);
    names.push_back('\0');
    for (const Symbol& symbol :
         file.read<Symbol>(table.sh_offset, table.sh_size / sizeof(Symbol))) {
      if (symbol.st_shndx != SHN_UNDEF && symbol.st_name < names.size() &&
          std::strcmp(&names[symbol.st_name], wanted) == 0) {
        return symbol;
      }
    }
    return std::nullopt;
  }
  file.refuse_as_damaged();
}

/// One of the numbers with which an entry starts. They are constants, so the file holds them.
std::uint32_t entry_word(LibraryFile& file, const Section& section, const Symbol& entry,
                         std::size_t offset) {
  if (section.sh_type == SHT_NOBITS) {
    return 0;
  }
  const std::uint64_t start = section.sh_offset + (entry.st_value - section.sh_addr);
  return file.read<std::uint32_t>(start + offset, 1).front();
}

}  // namespace

std::string lower_case_extension(const std::filesystem::path& file) {
  std::string extension = file.extension().string();
  std::ranges::transform(extension, extension.begin(),
                         [](unsigned char c) { return std::tolower(c); });
  return extension;
}

void check_library_file(const std::filesystem::path& path, const char* symbol) {
  LibraryFile file(path);
  const FileHeader header = read_header(file);
  for (const Segment& segment : file.read<Segment>(header.e_phoff, header.e_phnum)) {
    file.require(segment.p_offset, segment.p_filesz);
  }
  const std::vector<Section> sections = file.read<Section>(header.e_shoff, header.e_shnum);
  const std::optional<Symbol> entry = find_entry(file, sections, symbol);
  if (!entry || entry->st_shndx >= sections.size() || ELF64_ST_TYPE(entry->st_info) != STT_OBJECT) {
    file.refuse(fmt::format(
        "is not a Carillon plugin: it does not export \"{}\", as CARILLON_EXPORT_{} does", symbol,
        std::string_view(symbol) == plugin_symbol ? "THEORY" : "READER"));
  }

  const Section& section = sections[entry->st_shndx];
  const std::uint32_t version = entry_word(file, section, *entry, 0);
  if (version != abi_version) {
    file.refuse(fmt::format(
        "has ABI version {}, but this Carillon needs ABI version {}; rebuild it against this SDK",
        version, abi_version));
  }
  if (entry->st_size != sizeof(PluginEntry)) {
    file.refuse("has a malformed entry; export the theory with CARILLON_EXPORT_THEORY");
  }
  if (entry_word(file, section, *entry, offsetof(PluginEntry, standard_library_layout)) !=
      standard_library_layout) {
    file.refuse(
        "was built with another C++ standard library; rebuild it with Carillon's, and without "
        "_GLIBCXX_DEBUG or _GLIBCXX_USE_CXX11_ABI=0");
  }
}

}  // namespace carillon
