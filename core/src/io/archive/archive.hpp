// An HDF5 file being written, in the types of C++.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "archive/hdf5_module.hpp"
#include "carillon/interface/grid.hpp"

namespace carillon {

/// The module, or the HDF5 library behind it, cannot be loaded.
class Hdf5Missing : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

using Integers = std::vector<std::int64_t>;
using Stored = std::variant<std::int64_t, double, Complex, std::string, Integers,
                            std::vector<double>, std::vector<Complex>, std::vector<std::string>>;

/// Every failure to write is a StoreError.
class Archive {
 public:
  /// Messages call the file `name`, since `path` may be a temporary one. Throws Hdf5Missing.
  Archive(const std::filesystem::path& path, std::filesystem::path name);

  [[nodiscard]] std::string library_version() const { return file_->library_version(); }
  void group(const std::string& path);
  /// A vector is a matrix if `columns` is given.
  void dataset(const std::string& path, const Stored& value, std::size_t columns = 0);
  void attribute(const std::string& path, const std::string& name, const Stored& value);
  void close();

 private:
  void guarded(const std::function<void()>& action) const;

  std::filesystem::path name_;
  std::unique_ptr<Hdf5File> file_;
};

/// A plugin's name for something as one step of a path: "%", "/" and a leading "." become %XX.
[[nodiscard]] std::string path_step(std::string_view name);

}  // namespace carillon
