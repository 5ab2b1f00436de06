#include "carillon/store/output_file.hpp"

#include <fmt/format.h>

#include <ostream>
#include <streambuf>
#include <string>
#include <system_error>

#include "store/file.hpp"

namespace carillon {

namespace fs = std::filesystem;

namespace {

/// A std::filebuf would not say why a write or the close failed.
class FileBuffer final : public std::streambuf {
 public:
  explicit FileBuffer(const fs::path& path) : file_(path, File::Access::replace) { rewind(); }

  void close() {
    drain();
    file_.close();
  }

 private:
  static constexpr std::size_t capacity = std::size_t{1} << 16U;

  int_type overflow(int_type next) override {
    drain();
    return next == traits_type::eof() ? traits_type::not_eof(next)
                                      : sputc(traits_type::to_char_type(next));
  }

  void drain() {
    const std::string_view pending(pbase(), pptr());
    file_.write(written_, pending);
    written_ += pending.size();
    rewind();
  }

  void rewind() { setp(buffer_.data(), buffer_.data() + buffer_.size()); }

  File file_;
  std::string buffer_ = std::string(capacity, '\0');
  std::uint64_t written_ = 0;
};

}  // namespace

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
  write_streamed(path, [&](std::ostream& out) { out << contents; });
}

void write_streamed(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  write_atomically(path, [&](const fs::path& partial) {
    FileBuffer buffer(partial);
    std::ostream out(&buffer);
    // So that the stream passes on what the buffer throws.
    out.exceptions(std::ios::badbit);
    write(out);
    buffer.close();
  });
}

}  // namespace carillon
