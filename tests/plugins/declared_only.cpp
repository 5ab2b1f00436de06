// A theory that declares one of everything and can solve nothing, for tests of input and output.
#include <memory>
#include <stdexcept>

#include "carillon/interface/plugin.hpp"

namespace {

using namespace carillon;

class FourFields final : public Model, public FieldSet {
 public:
  [[nodiscard]] const FieldSet& field_set() const override { return *this; }
  [[nodiscard]] const std::vector<Field>& fields() const override { return fields_; }
  [[nodiscard]] bool has_equatorial_parity() const override { return true; }

  [[nodiscard]] std::unique_ptr<BlackHole> black_hole(const ParameterValues&,
                                                      const BackgroundSolution*) const override {
    throw std::runtime_error("there is no \"hole\", only a declaration");
  }

 private:
  std::vector<Field> fields_{{"a", "even", Parity::polar, 2},
                             {"b", "even", Parity::polar, 2},
                             {"c", "odd", Parity::axial, 2},
                             {"d", "soft", Parity::polar, 0}};
};

class DeclaredOnly final : public Theory {
 public:
  [[nodiscard]] const Description& description() const override { return description_; }

  [[nodiscard]] std::string objection(const ParameterValues& values) const override {
    return values[0] > 0.5 && values[1] > 50 ? "so heavy a hole cannot turn so fast" : "";
  }

  [[nodiscard]] std::string caution(const ParameterValues& values) const override {
    return values[1] > 10 ? "the load is no longer small" : "";
  }

  [[nodiscard]] std::unique_ptr<Model> model(const ParameterValues&) const override {
    return std::make_unique<FourFields>();
  }

 private:
  Description description_{
      .name = "declared_only",
      .summary = "=1+1, or a \"summary\"",
      .parameters =
          {{.name = "turn", .help = "how fast it turns", .range = {-1, 1, true}},
           {.name = "load", .help = "what it bears", .range = {.lowest = 0}, .leading_power = 2},
           {.name = "order", .type = ParameterType::integer, .default_value = 1, .range = {1, 4}},
           {.name = "shape", .type = ParameterType::choice, .choices = {"round", "flat"}}},
      .families = {{"even", "the first", 2, true},
                   {"odd", "the second", 2, true},
                   {"soft", "the third", 0, false}},
      .quantities = {"girth", "warmth"}};
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<DeclaredOnly>())
