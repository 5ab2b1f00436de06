#include "archive/archive.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <type_traits>
#include <utility>

#include "carillon/store/output_file.hpp"
#include "module_path.hpp"
#include "text/markup.hpp"

namespace carillon {
namespace {

CreateHdf5File* load_module() {
  if (std::error_code ignored; !std::filesystem::exists(module_path("hdf5"), ignored)) {
    throw Hdf5Missing(fmt::format("carillon was built without HDF5 ({} is missing)",
                                  module_path("hdf5").string()));
  }
  void* module = dlopen(module_path("hdf5").c_str(), RTLD_NOW | RTLD_LOCAL);
  void* symbol = module == nullptr ? nullptr : dlsym(module, hdf5_module_symbol);
  if (symbol == nullptr) {
    throw Hdf5Missing(dlerror());
  }
  return reinterpret_cast<CreateHdf5File*>(symbol);
}

template <class Element>
constexpr ElementType number_type = std::is_same_v<Element, Complex>  ? ElementType::complex
                                    : std::is_same_v<Element, double> ? ElementType::real
                                                                      : ElementType::integer;

/// Makes views that are valid as long as it and the value are.
class Viewer {
 public:
  template <class Number>
  ArrayView operator()(const Number& number) {
    return {number_type<Number>, {}, &number};
  }

  template <class Number>
  ArrayView operator()(const std::vector<Number>& numbers) {
    return {number_type<Number>, {numbers.size()}, numbers.data()};
  }

  ArrayView operator()(const std::string& text) {
    return {ElementType::text, {}, (*this)(std::vector{text}).data};
  }

  ArrayView operator()(const std::vector<std::string>& texts) {
    texts_.reserve(texts.size());
    for (const std::string& text : texts) {
      pointers_.push_back(texts_.emplace_back(well_formed(text)).c_str());
    }
    return {ElementType::text, {texts.size()}, pointers_.data()};
  }

 private:
  std::vector<std::string> texts_;
  std::vector<const char*> pointers_;
};

}  // namespace

Archive::Archive(const std::filesystem::path& path, std::filesystem::path name)
    : name_(std::move(name)) {
  CreateHdf5File* create = load_module();
  guarded([&] { file_.reset(create(path.c_str())); });
}

void Archive::group(const std::string& path) {
  guarded([&] { file_->add_group(path); });
}

void Archive::dataset(const std::string& path, const Stored& value, std::size_t columns) {
  Viewer viewer;
  ArrayView view = std::visit(viewer, value);
  if (columns > 0) {
    view.shape = {view.shape.at(0) / columns, columns};
  }
  guarded([&] { file_->add_dataset(path, view); });
}

void Archive::attribute(const std::string& path, const std::string& name, const Stored& value) {
  Viewer viewer;
  guarded([&] { file_->add_attribute(path, name, std::visit(viewer, value)); });
}

void Archive::close() {
  guarded([&] { file_->close(); });
}

void Archive::guarded(const std::function<void()>& action) const {
  try {
    action();
  } catch (const std::runtime_error& error) {
    throw StoreError(fmt::format("cannot write {}: {}", name_.string(), error.what()));
  }
}

std::string path_step(std::string_view name) {
  const std::string step = replace_all(replace_all(well_formed(name), "%", "%25"), "/", "%2F");
  if (step.empty()) {
    return "%";
  }
  return step.front() == '.' ? "%2E" + step.substr(1) : step;
}

}  // namespace carillon
