#include "carillon/sdk/field_theory.hpp"

#include <algorithm>
#include <mutex>
#include <stdexcept>

#include "boundary/boundaries.hpp"
#include "boundary/wave_factors.hpp"
#include "theory/linear_operator.hpp"
#include "theory/stationary_equations.hpp"
#include "theory/weyl_scalar.hpp"

namespace carillon::sdk {
namespace {

template <class Capability>
bool asks_for(std::string_view name, int revision) {
  return name == Capability::name && revision == Capability::revision;
}

std::unique_ptr<Recording> record(const FieldTheory& theory, const ParameterValues& example,
                                  bool pure_gauge) {
  auto recording = std::make_unique<Recording>();
  recording->description = &theory.description();
  recording->example = example;
  recording->pure_gauge = pure_gauge;
  Spacetime spacetime(*recording);
  theory.define(spacetime);
  if (recording->equations.jets.empty()) {
    throw std::logic_error("define() states no field equation; call Spacetime::require_zero");
  }
  return recording;
}

/// Each part is derived from the recording when it is first needed.
class RecordedModel final : public Model, public FieldSet {
 public:
  RecordedModel(const FieldTheory& theory, const ParameterValues& example)
      : theory_(&theory), recording_(record(theory, example, false)), probe_(*recording_) {
    std::vector<Jet> masses;
    for (const FieldSpec& spec : recording_->fields) {
      fields_.push_back(spec.field);
      masses.push_back(spec.mass);
    }
    masses_ = Program(recording_->tape, masses);
    components_ = Program(recording_->tape, recording_->hole().components());
  }

  [[nodiscard]] const FieldSet& field_set() const override { return *this; }
  [[nodiscard]] const std::vector<Field>& fields() const override { return fields_; }
  [[nodiscard]] bool has_equatorial_parity() const override { return recording_->has_parity; }
  [[nodiscard]] std::unique_ptr<BlackHole> black_hole(
      const ParameterValues& values, const BackgroundSolution* solution) const override;

  [[nodiscard]] const void* capability(std::string_view name, int revision) const override {
    if (!asks_for<BackgroundEquations>(name, revision)) {
      return nullptr;
    }
    const BackgroundEquations& equations =
        derived(stationary_, [&] { return StationaryEquations(*recording_); });
    return &equations;
  }

  [[nodiscard]] const Linearization& equations() const {
    return derived(equations_,
                   [&] { return Linearization(recording_->tape, recording_->equations); });
  }

  [[nodiscard]] const Linearization& observables() const {
    return derived(observables_, [&] {
      NamedJets all = recording_->observables;
      all.add("psi_4", psi_4(*recording_));
      return Linearization(recording_->tape, all);
    });
  }

  struct GaugeResponse {
    std::vector<std::string> generators;
    Linearization linearization;
  };

  [[nodiscard]] const GaugeResponse& gauge_response() const {
    return derived(gauge_response_, [&] {
      const auto gauge = record(*theory_, recording_->example, true);
      return GaugeResponse{gauge->generators, Linearization(gauge->tape, gauge->equations)};
    });
  }

  [[nodiscard]] const QuantityProbe& quantities() const {
    return derived(quantities_, [&] { return QuantityProbe(*recording_); });
  }

  [[nodiscard]] const BoundaryProbe& probe() const { return probe_; }
  [[nodiscard]] const Program& components() const { return components_; }
  [[nodiscard]] const std::deque<FieldSpec>& specs() const { return recording_->fields; }

  /// Coupled fields carry each other's waves. Far out on the contour the heaviest decays slowest,
  /// so it sets the factor of every family that shares an equation with it.
  [[nodiscard]] WaveFactors::Masses family_masses(const Bindings& bindings) const {
    const std::vector<double> mass = masses_.constants(bindings);
    WaveFactors::Masses result;
    if (std::ranges::count(mass, 0.0) == std::ssize(mass)) {
      return result;
    }
    std::vector<double> heaviest(equations().names.size());
    for (const Term& term : equations().terms) {
      heaviest[term.equation] = std::max(heaviest[term.equation], std::abs(mass[term.field]));
    }
    for (const Term& term : equations().terms) {
      double& known = result[fields_[term.field].family];
      known = std::max(known, heaviest[term.equation]);
    }
    return result;
  }

 private:
  template <class Part, class Derive>
  const Part& derived(std::optional<Part>& part, const Derive& derive) const {
    const std::lock_guard lock(mutex_);
    if (!part) {
      part.emplace(derive());
    }
    return *part;
  }

  const FieldTheory* theory_;
  std::unique_ptr<Recording> recording_;
  BoundaryProbe probe_;
  std::vector<Field> fields_;
  Program masses_;
  Program components_;

  mutable std::mutex mutex_;
  mutable std::optional<Linearization> equations_;
  mutable std::optional<Linearization> observables_;
  mutable std::optional<GaugeResponse> gauge_response_;
  mutable std::optional<StationaryEquations> stationary_;
  mutable std::optional<QuantityProbe> quantities_;
};

class RecordedHole final : public BlackHole,
                           public BackgroundMetric,
                           public Observables,
                           public GaugeTransformations {
 public:
  RecordedHole(const RecordedModel& model, ParameterValues values,
               const BackgroundSolution* solution)
      : model_(&model),
        values_(std::move(values)),
        bindings_{&values_, solution},
        boundaries_(model.probe().measure(bindings_)),
        factors_(model.specs(), boundaries_, model.family_masses(bindings_)) {}

  [[nodiscard]] const BackgroundMetric& background() const override { return *this; }
  [[nodiscard]] const AsymptoticFactors& factors() const override { return factors_; }
  [[nodiscard]] const LinearizedEquations& equations() const override {
    return bound(equations_, model_->equations());
  }

  [[nodiscard]] Horizon horizon() const override { return boundaries_.horizon; }
  void components(const Grid& grid, std::span<Complex> values) const override {
    model_->components().run(bindings_, grid, values);
  }
  [[nodiscard]] std::vector<double> quantities() const override {
    return model_->quantities().measure(bindings_, boundaries_);
  }

  [[nodiscard]] const LinearizedEquations& observables() const override {
    return bound(observables_, model_->observables());
  }
  [[nodiscard]] const std::vector<std::string>& generators() const override {
    return model_->gauge_response().generators;
  }
  [[nodiscard]] const LinearizedEquations& response() const override {
    return bound(response_, model_->gauge_response().linearization);
  }

  [[nodiscard]] const void* capability(std::string_view wanted,
                                       int wanted_revision) const override {
    if (asks_for<Observables>(wanted, wanted_revision)) {
      return static_cast<const Observables*>(this);
    }
    if (asks_for<GaugeTransformations>(wanted, wanted_revision)) {
      return static_cast<const GaugeTransformations*>(this);
    }
    return nullptr;
  }

 private:
  const LinearOperator& bound(std::optional<LinearOperator>& slot,
                              const Linearization& linearization) const {
    const std::lock_guard lock(mutex_);
    return slot ? *slot : slot.emplace(linearization, bindings_);
  }

  const RecordedModel* model_;
  ParameterValues values_;
  Bindings bindings_;
  Boundaries boundaries_;
  WaveFactors factors_;

  mutable std::mutex mutex_;
  mutable std::optional<LinearOperator> equations_;
  mutable std::optional<LinearOperator> observables_;
  mutable std::optional<LinearOperator> response_;
};

std::unique_ptr<BlackHole> RecordedModel::black_hole(const ParameterValues& values,
                                                     const BackgroundSolution* solution) const {
  return std::make_unique<RecordedHole>(*this, values, solution);
}

}  // namespace

FieldTheory::FieldTheory(Description description) : description_(std::move(description)) {
  description_.quantities.insert(description_.quantities.end(), horizon_quantities.begin(),
                                 horizon_quantities.end());
}

std::unique_ptr<Model> FieldTheory::model(const ParameterValues& example) const {
  return std::make_unique<RecordedModel>(*this, example);
}

double FieldTheory::value_of(std::string_view name, const ParameterValues& values) const {
  const std::vector<Parameter>& declared = description_.parameters;
  const auto found = std::ranges::find(declared, name, &Parameter::name);
  if (found == declared.end()) {
    throw std::invalid_argument("no parameter is named \"" + std::string(name) + "\"");
  }
  return values.at(found - declared.begin());
}

}  // namespace carillon::sdk
