// Values as bytes that are the same on every machine:
//
//   const std::string bytes = to_bytes(row, omega);
//   from_bytes(bytes, row, omega);
//
// Numbers are little-endian and as wide as their type. A string or a vector follows its 32-bit
// length, and an optional a byte that says whether it is set. A struct needs one function,
// `members(archive, value)`, which serves to read and to write it.
#pragma once

#include <bit>
#include <complex>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "carillon/store/output_file.hpp"

namespace carillon {

/// CRC-64/XZ.
[[nodiscard]] std::uint64_t checksum(std::string_view bytes);

template <class T, class Struct>
concept MaybeConst = std::same_as<std::remove_const_t<T>, Struct>;

/// Coefficients are most of a row, and on most machines a list of them can be copied whole.
template <class T>
inline constexpr bool is_stored_as_it_is = std::same_as<T, std::complex<double>> &&
                                           (std::endian::native == std::endian::little);

class ByteWriter {
 public:
  template <class... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }

  [[nodiscard]] std::string take() { return std::move(bytes_); }

 private:
  template <class T>
  void put(const T& value) {
    if constexpr (std::is_enum_v<T> || std::same_as<T, bool>) {
      bytes_ += static_cast<char>(value);
    } else if constexpr (std::integral<T>) {
      for (std::size_t k = 0; k < sizeof(T); ++k) {
        bytes_ += static_cast<char>(static_cast<std::uint64_t>(value) >> (8 * k));
      }
    } else {
      members(*this, value);
    }
  }

  void put(double value) { put(std::bit_cast<std::uint64_t>(value)); }
  void put(const std::complex<double>& value) { (*this)(value.real(), value.imag()); }

  void put(const std::string& text) {
    put(static_cast<std::uint32_t>(text.size()));
    bytes_ += text;
  }

  template <class T>
  void put(const std::vector<T>& values) {
    put(static_cast<std::uint32_t>(values.size()));
    if constexpr (is_stored_as_it_is<T>) {
      bytes_.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T));
    } else {
      for (const T& value : values) {
        put(value);
      }
    }
  }

  template <class T>
  void put(const std::optional<T>& value) {
    put(value.has_value());
    if (value) {
      put(*value);
    }
  }

  std::string bytes_;
};

/// Throws StoreError on bytes that no ByteWriter wrote. The caller checks an enum's range.
class ByteReader {
 public:
  /// `version` is that of the format that the bytes are in, for holds_version.
  explicit ByteReader(std::string_view bytes, std::uint32_t version = 1)
      : rest_(bytes), version_(version) {}

  [[nodiscard]] std::uint32_t version() const { return version_; }

  template <class... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }

  [[nodiscard]] bool finished() const { return rest_.empty(); }

  static void require(bool condition) {
    if (!condition) {
      throw StoreError("a stored record is malformed");
    }
  }

 private:
  std::string_view take(std::size_t count) {
    require(count <= rest_.size());
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::uint64_t number(std::size_t width) {
    const std::string_view bytes = take(width);
    std::uint64_t value = 0;
    for (std::size_t k = 0; k < width; ++k) {
      value |= std::uint64_t{static_cast<unsigned char>(bytes[k])} << (8 * k);
    }
    return value;
  }

  template <class T>
  void get(T& value) {
    if constexpr (std::is_enum_v<T>) {
      value = static_cast<T>(number(1));
    } else if constexpr (std::integral<T>) {
      value = static_cast<T>(number(sizeof(T)));
    } else {
      members(*this, value);
    }
  }

  void get(bool& value) {
    const std::uint64_t byte = number(1);
    require(byte <= 1);
    value = byte == 1;
  }

  void get(double& value) { value = std::bit_cast<double>(number(8)); }
  void get(std::string& text) { text = take(number(4)); }

  void get(std::complex<double>& value) {
    double real = 0;
    double imaginary = 0;
    (*this)(real, imaginary);
    value = {real, imaginary};
  }

  /// Grows as it reads, so that a false length cannot claim memory.
  template <class T>
  void get(std::vector<T>& values) {
    values.clear();
    if constexpr (is_stored_as_it_is<T>) {
      const std::string_view bytes = take(number(4) * sizeof(T));
      values.resize(bytes.size() / sizeof(T));
      bytes.copy(reinterpret_cast<char*>(values.data()), bytes.size());
    } else {
      for (std::uint64_t count = number(4); count > 0; --count) {
        get(values.emplace_back());
      }
    }
  }

  template <class T>
  void get(std::optional<T>& value) {
    bool is_set = false;
    get(is_set);
    value.reset();
    if (is_set) {
      get(value.emplace());
    }
  }

  std::string_view rest_;
  std::uint32_t version_;
};

/// For `members`: whether the bytes have what that version added. A writer's always do.
[[nodiscard]] inline bool holds_version(const ByteWriter& /*writer*/, std::uint32_t /*version*/) {
  return true;
}
[[nodiscard]] inline bool holds_version(const ByteReader& reader, std::uint32_t version) {
  return reader.version() >= version;
}

template <class... Values>
[[nodiscard]] std::string to_bytes(const Values&... values) {
  ByteWriter writer;
  writer(values...);
  return writer.take();
}

template <class... Values>
void from_bytes(std::string_view bytes, Values&... values) {
  ByteReader reader(bytes);
  reader(values...);
  ByteReader::require(reader.finished());
}

}  // namespace carillon
