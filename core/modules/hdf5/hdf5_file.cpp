#include <hdf5.h>

#include <cerrno>
#include <stdexcept>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "archive/hdf5_module.hpp"

namespace carillon {
namespace {

/// HDF5's own messages are long traces, so the system's reason is given where there is one.
template <class Code>
Code checked(Code code) {
  if (code < 0) {
    throw std::runtime_error(errno != 0 ? std::generic_category().message(errno)
                                        : "the HDF5 library refused");
  }
  return code;
}

/// Owns an identifier of any kind.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(Handle&& other) noexcept : id_(other.release()) {}
  Handle& operator=(Handle&&) = delete;
  ~Handle() {
    if (id_ >= 0) {
      H5Idec_ref(id_);
    }
  }

  operator hid_t() const { return id_; }
  hid_t release() { return std::exchange(id_, H5I_INVALID_HID); }

 private:
  hid_t id_;
};

Handle type_of(ElementType type) {
  if (type == ElementType::complex) {
    // The compound that h5py reads as complex128.
    Handle pair(H5Tcreate(H5T_COMPOUND, 2 * sizeof(double)));
    checked(H5Tinsert(pair, "r", 0, H5T_NATIVE_DOUBLE));
    checked(H5Tinsert(pair, "i", sizeof(double), H5T_NATIVE_DOUBLE));
    return pair;
  }
  if (type == ElementType::text) {
    Handle text(H5Tcopy(H5T_C_S1));
    checked(H5Tset_size(text, H5T_VARIABLE));
    checked(H5Tset_cset(text, H5T_CSET_UTF8));
    return text;
  }
  return Handle(H5Tcopy(type == ElementType::integer ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE));
}

Handle space_of(const ArrayView& array) {
  const std::vector<hsize_t> shape(array.shape.begin(), array.shape.end());
  return Handle(shape.empty()
                    ? H5Screate(H5S_SCALAR)
                    : H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
}

/// With no dates in it, the same results give the same bytes.
Handle undated(hid_t property_class) {
  Handle properties(H5Pcreate(property_class));
  checked(H5Pset_obj_track_times(properties, false));
  return properties;
}

Handle create_file(const char* path) {
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
  // Many clusters' file systems have no locks, and the caller holds the folder.
  checked(H5Pset_file_locking(access, false, true));
  return Handle(H5Fcreate(path, H5F_ACC_TRUNC, undated(H5P_FILE_CREATE), access));
}

/// To be called by each thread before it uses the library, whose error state is per thread.
void begin() {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  errno = 0;
}

class LibraryFile final : public Hdf5File {
 public:
  explicit LibraryFile(const char* path)
      : file_(create_file(path)), links_(H5Pcreate(H5P_LINK_CREATE)) {
    checked(H5Pset_char_encoding(links_, H5T_CSET_UTF8));
  }

  [[nodiscard]] std::string library_version() const override {
    unsigned major = 0;
    unsigned minor = 0;
    unsigned release = 0;
    H5get_libversion(&major, &minor, &release);
    return std::to_string(major) + "." + std::to_string(minor) + "." + std::to_string(release);
  }

  void add_group(const std::string& path) override {
    begin();
    if (path.empty()) {
      return;
    }
    add_group(path.substr(0, path.rfind('/')));
    if (checked(H5Lexists(file_, path.c_str(), H5P_DEFAULT)) == 0) {
      const Handle group(
          H5Gcreate2(file_, path.c_str(), links_, undated(H5P_GROUP_CREATE), H5P_DEFAULT));
    }
  }

  void add_dataset(const std::string& path, const ArrayView& array) override {
    add_group(path.substr(0, path.rfind('/')));
    const Handle type = type_of(array.type);
    const Handle space = space_of(array);
    Handle dataset(H5Dcreate2(file_, path.c_str(), type, space, links_, undated(H5P_DATASET_CREATE),
                              H5P_DEFAULT));
    if (H5Sget_simple_extent_npoints(space) > 0) {
      checked(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, array.data));
    }
    // Small datasets reach the disk only now.
    checked(H5Dclose(dataset.release()));
  }

  void add_attribute(const std::string& path, const std::string& name,
                     const ArrayView& array) override {
    begin();
    const Handle type = type_of(array.type);
    const Handle space = space_of(array);
    const Handle attribute(H5Acreate_by_name(file_, path.c_str(), name.c_str(), type, space,
                                             H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    if (H5Sget_simple_extent_npoints(space) > 0) {
      checked(H5Awrite(attribute, type, array.data));
    }
  }

  void close() override {
    begin();
    checked(H5Fclose(file_.release()));
  }

 private:
  Handle file_;
  Handle links_;
};

}  // namespace
}  // namespace carillon

extern "C" __attribute__((visibility("default"))) carillon::Hdf5File* carillon_create_hdf5_file_1(
    const char* path) {
  // The library's exit handler crashes on a file that a full disk kept from closing.
  H5dont_atexit();
  carillon::begin();
  return new carillon::LibraryFile(path);
}
