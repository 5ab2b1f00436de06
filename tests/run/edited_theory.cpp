#include "run/edited_theory.hpp"

#include <utility>

namespace carillon::testing {
namespace {

class EditedHole final : public BlackHole, LinearizedEquations {
 public:
  EditedHole(std::unique_ptr<BlackHole> hole, const Edit& edit)
      : hole_(std::move(hole)), edit_(edit) {}

  const BackgroundMetric& background() const override { return hole_->background(); }
  const LinearizedEquations& equations() const override { return *this; }
  const AsymptoticFactors& factors() const override { return hole_->factors(); }
  const void* capability(std::string_view name, int revision) const override {
    return hole_->capability(name, revision);
  }

  const std::vector<std::string>& names() const override { return hole_->equations().names(); }
  std::vector<int> spin_weights() const override { return hole_->equations().spin_weights(); }
  const std::vector<Term>& terms() const override { return hole_->equations().terms(); }
  void coefficients(const Grid& grid, std::span<Complex> values) const override {
    hole_->equations().coefficients(grid, values);
    for (std::size_t k = 0; k < terms().size(); ++k) {
      const double factor = edit_.term(terms()[k]);
      for (Complex& value : values.subspan(k * grid.size(), grid.size())) {
        value *= factor;
      }
    }
  }

 private:
  std::unique_ptr<BlackHole> hole_;
  const Edit& edit_;
};

class EditedModel final : public Model, BackgroundEquations {
 public:
  EditedModel(std::unique_ptr<Model> model, const Edit& edit)
      : model_(std::move(model)), equations_(model_->find<BackgroundEquations>()), edit_(edit) {}

  const FieldSet& field_set() const override { return model_->field_set(); }
  std::unique_ptr<BlackHole> black_hole(const ParameterValues& values,
                                        const BackgroundSolution* solution) const override {
    edit_.spy(values);
    return std::make_unique<EditedHole>(model_->black_hole(seen(values), solution), edit_);
  }
  const void* capability(std::string_view wanted, int wanted_revision) const override {
    const void* offered = model_->capability(wanted, wanted_revision);
    return offered != nullptr && offered == equations_
               ? static_cast<const BackgroundEquations*>(this)
               : offered;
  }

  const std::vector<std::string>& names() const override { return equations_->names(); }
  const std::vector<BackgroundFunction>& functions() const override {
    return equations_->functions();
  }
  std::vector<double> constants(const ParameterValues& values) const override {
    return equations_->constants(seen(values));
  }
  const std::vector<Term>& terms() const override { return equations_->terms(); }
  void evaluate(const ParameterValues& values, const BackgroundSolution* solution, const Grid& grid,
                std::span<Complex> residuals, std::span<Complex> jacobian) const override {
    equations_->evaluate(seen(values), solution, grid, residuals, jacobian);
  }

 private:
  [[nodiscard]] ParameterValues seen(ParameterValues values) const {
    edit_.values(values);
    return values;
  }

  std::unique_ptr<Model> model_;
  const BackgroundEquations* equations_;
  const Edit& edit_;
};

class EditedTheory final : public Theory {
 public:
  EditedTheory(std::shared_ptr<const Theory> theory, Edit edit)
      : theory_(std::move(theory)), edit_(std::move(edit)) {}

  const Description& description() const override { return theory_->description(); }
  std::unique_ptr<Model> model(const ParameterValues& example) const override {
    ParameterValues seen = example;
    edit_.values(seen);
    return std::make_unique<EditedModel>(theory_->model(seen), edit_);
  }

 private:
  std::shared_ptr<const Theory> theory_;
  Edit edit_;
};

}  // namespace

std::shared_ptr<const Theory> edited(std::shared_ptr<const Theory> theory, Edit edit) {
  return std::make_shared<EditedTheory>(std::move(theory), std::move(edit));
}

}  // namespace carillon::testing
