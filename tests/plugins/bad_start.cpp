// A plugin that fails to start, in the way that the variable BAD_START names.
#include <cstdlib>
#include <memory>
#include <stdexcept>

#include "carillon/interface/plugin.hpp"

namespace {

using namespace carillon;

class NoFamilies final : public Theory {
 public:
  [[nodiscard]] const Description& description() const override { return description_; }
  [[nodiscard]] std::unique_ptr<Model> model(const ParameterValues&) const override { return {}; }

 private:
  Description description_{.name = "bad_start"};
};

std::unique_ptr<Theory> start() {
  const char* variable = std::getenv("BAD_START");
  const std::string way = variable == nullptr ? "" : variable;
  if (way == "exception") {
    throw std::runtime_error("a table is missing");
  }
  if (way == "integer") {
    throw 1;
  }
  return way == "null" ? nullptr : std::make_unique<NoFamilies>();
}

}  // namespace

CARILLON_EXPORT_THEORY(start())
