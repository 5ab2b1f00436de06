#include "plan/decode.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>

#include "carillon/plan/read_plan.hpp"

namespace carillon {
namespace {

using namespace std::string_view_literals;

/// Converts from one encoding to UTF-8.
class Converter {
 public:
  explicit Converter(const char* encoding) : handle_(iconv_open("UTF-8", encoding)) {}
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() {
    if (available()) {
      iconv_close(handle_);
    }
  }

  /// Unset if the bytes are not in the encoding.
  std::optional<std::string> operator()(std::string_view bytes) {
    std::string input(bytes);
    std::string output(3 * input.size(), '\0');
    char* from = input.data();
    char* to = output.data();
    std::size_t unread = input.size();
    std::size_t room = output.size();
    if (!available() || iconv(handle_, &from, &unread, &to, &room) == SIZE_MAX) {
      return std::nullopt;
    }
    output.resize(output.size() - room);
    return output;
  }

 private:
  [[nodiscard]] bool available() const { return reinterpret_cast<std::intptr_t>(handle_) != -1; }

  iconv_t handle_;
};

/// The encoding that a byte-order mark declares or, failing one, the zeros beside the first
/// character betray. Null for an encoding of single bytes.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 2) {
    return nullptr;
  }
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.substr(1).starts_with("\0\0\0"sv)) {
    return "UTF-32LE";
  }
  if (bytes.starts_with("\0\0"sv)) {
    return "UTF-32BE";
  }
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') {
    return "UTF-16LE";
  }
  return bytes.starts_with("\xFE\xFF") || bytes[0] == '\0' ? "UTF-16BE" : nullptr;
}

bool is_ascii(unsigned char byte) { return byte < 0x80; }

std::string line_as_utf8(std::string_view line) {
  if (std::ranges::all_of(line, is_ascii) || Converter("UTF-8")(line)) {
    return std::string(line);
  }
  Converter legacy("WINDOWS-1252");
  std::string text;
  for (const char& byte : line) {
    text += is_ascii(byte) ? std::string(1, byte) : legacy({&byte, 1}).value_or("\uFFFD");
  }
  return text;
}

}  // namespace

std::string read_input_file(const std::filesystem::path& file) {
  const auto refusal = [&] {
    const std::string cause = errno == EISDIR ? "it is a directory; name the TOML file in it"
                                              : std::generic_category().message(errno);
    return InputError(fmt::format("cannot read the input file \"{}\": {}", file.string(), cause));
  };
  const auto close = [](std::FILE* stream) { std::fclose(stream); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.c_str(), "rb"));
  if (!stream) {
    throw refusal();
  }
  std::string bytes;
  std::array<char, 4096> block{};
  while (bytes.size() <= limits::file_bytes && std::feof(stream.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), stream.get()));
    if (std::ferror(stream.get()) != 0) {
      throw refusal();
    }
  }
  bytes.resize(std::min(bytes.size(), limits::file_bytes + 1));
  return bytes;
}

std::string decode(std::string_view bytes, const std::string& source_name) {
  if (bytes.size() > limits::file_bytes) {
    throw InputError(
        fmt::format("{}: the file is larger than the limit of {} bytes; write long lists as ranges",
                    source_name, limits::file_bytes));
  }
  const char* encoding = wide_encoding(bytes);
  const std::optional<std::string> narrow =
      encoding == nullptr ? std::string(bytes) : Converter(encoding)(bytes);
  if (!narrow || narrow->find('\0') != std::string::npos) {
    throw InputError(source_name + ": this is not a text file, or it is damaged; save it as UTF-8");
  }

  std::string_view rest = *narrow;
  if (rest.starts_with("\uFEFF")) {
    rest.remove_prefix("\uFEFF"sv.size());
  }
  // The end-of-file mark of DOS.
  if (rest.ends_with('\x1A')) {
    rest.remove_suffix(1);
  }
  std::string text;
  while (!rest.empty()) {
    const std::size_t end = std::min(rest.find_first_of("\r\n"), rest.size());
    text += line_as_utf8(rest.substr(0, end)) + '\n';
    rest.remove_prefix(end);
    rest.remove_prefix(rest.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, rest.size()));
  }
  return text;
}

}  // namespace carillon
