// The boundary of the module that links HDF5. That library and the three dozen that it needs take
// longer to load than a small mode takes to solve, so they are loaded only to write a file.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace carillon {

enum class ElementType { integer, real, complex, text };

/// Elements in row-major order: std::int64_t, double, std::complex<double>, or `const char*` to
/// UTF-8. An empty shape is a scalar.
struct ArrayView {
  ElementType type = ElementType::real;
  std::vector<std::size_t> shape;
  const void* data = nullptr;
};

/// Paths start at the root. Failures are std::runtime_errors, with the cause in words.
class Hdf5File {
 public:
  virtual ~Hdf5File() = default;

  [[nodiscard]] virtual std::string library_version() const = 0;
  /// These two create the groups above the path too.
  virtual void add_group(const std::string& path) = 0;
  virtual void add_dataset(const std::string& path, const ArrayView& array) = 0;
  virtual void add_attribute(const std::string& path, const std::string& name,
                             const ArrayView& array) = 0;
  /// The file is whole only once this has returned.
  virtual void close() = 0;
};

/// The module's one symbol. The caller owns the result.
using CreateHdf5File = Hdf5File*(const char* path);
inline constexpr const char* hdf5_module_symbol = "carillon_create_hdf5_file_1";

}  // namespace carillon
