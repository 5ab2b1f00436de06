#include "carillon/sdk/field_theory.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>
#include <mutex>
#include <stdexcept>

#include "boundary/boundaries.hpp"
#include "boundary/cosmological_factors.hpp"
#include "boundary/survey.hpp"
#include "boundary/wave_factors.hpp"
#include "carillon/sdk/offer.hpp"
#include "theory/linear_operator.hpp"
#include "theory/stationary_equations.hpp"
#include "theory/weyl_scalar.hpp"

namespace carillon::sdk {
namespace {

template <class Capability>
bool asks_for(std::string_view name, int revision) {
  return name == Capability::name && revision == Capability::revision;
}

enum class Purpose { equations, gauge, survey };

/// A theory may gain choices at its end, of which an older program knows nothing.
ParameterValues with_defaults(const Description& description, ParameterValues values) {
  const std::vector<Parameter>& all = description.parameters;
  while (values.size() < all.size() && all[values.size()].type == ParameterType::choice) {
    values.push_back(all[values.size()].default_value);
  }
  return values;
}

std::unique_ptr<Recording> record(const FieldTheory& theory, const ParameterValues& example,
                                  Purpose purpose) {
  auto recording = std::make_unique<Recording>();
  recording->description = &theory.description();
  recording->example = with_defaults(theory.description(), example);
  recording->pure_gauge = purpose == Purpose::gauge;
  recording->metric_only = purpose == Purpose::survey;
  const Tape::InUse in_use(recording->tape);
  Spacetime spacetime(*recording);
  try {
    theory.define(spacetime);
  } catch (const MetricRecorded&) {
    return recording;
  }
  if (recording->equations.jets.empty()) {
    throw std::logic_error("define() states no field equation; call Spacetime::require_zero");
  }
  return recording;
}

/// Each part is derived from the recording when it is first needed.
class RecordedModel final : public Model, public FieldSet {
 public:
  RecordedModel(const FieldTheory& theory, const ParameterValues& example)
      : theory_(&theory),
        recording_(record(theory, example, Purpose::equations)),
        survey_(*recording_),
        probe_(*recording_) {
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
        derived(stationary_, [&] { return StationaryEquations(*recording_, survey_); });
    return &equations;
  }

  [[nodiscard]] const Linearization& equations() const {
    return derived(equations_, [&] { return linearized_equations(*recording_); });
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
      const auto gauge = record(*theory_, recording_->example, Purpose::gauge);
      return GaugeResponse{gauge->generators, Linearization(gauge->tape, gauge->equations)};
    });
  }

  [[nodiscard]] const QuantityProbe& quantities() const {
    return derived(quantities_, [&] { return QuantityProbe(*recording_); });
  }

  [[nodiscard]] const Survey& survey() const { return survey_; }
  [[nodiscard]] const BoundaryProbe& probe() const { return probe_; }
  [[nodiscard]] const Program& components() const { return components_; }
  [[nodiscard]] const std::deque<FieldSpec>& specs() const { return recording_->fields; }

  [[nodiscard]] Dispersions dispersions(const Bindings& bindings) const {
    return derive_dispersions({specs(), masses_.constants(bindings), equations()}, probe_,
                              bindings);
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
  Survey survey_;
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
                           public GaugeTransformations,
                           public CosmologicalHorizon {
 public:
  RecordedHole(const RecordedModel& model, ParameterValues values,
               const BackgroundSolution* solution)
      : model_(&model),
        values_(std::move(values)),
        bindings_(model.survey().examine(values_, solution)),
        boundaries_(model.probe().measure(bindings_)) {}

  [[nodiscard]] const BackgroundMetric& background() const override { return *this; }
  [[nodiscard]] const AsymptoticFactors& factors() const override {
    // The solver asks at every grid point, so the usual case takes no lock.
    if (!has_factors_.load(std::memory_order_acquire)) {
      const std::lock_guard lock(mutex_);
      if (!factors_ && boundaries_.outer) {
        factors_ = std::make_unique<CosmologicalFactors>(model_->specs(), boundaries_,
                                                         model_->equations(), bindings_);
      } else if (!factors_) {
        factors_ = std::make_unique<WaveFactors>(model_->specs(), boundaries_,
                                                 model_->dispersions(bindings_));
      }
      has_factors_.store(true, std::memory_order_release);
    }
    return *factors_;
  }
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
    return boundaries_.outer ? offer<CosmologicalHorizon>(this, wanted, wanted_revision) : nullptr;
  }

  [[nodiscard]] double outer_radius() const override { return bindings_.outer_horizon; }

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

  mutable std::mutex mutex_;
  mutable std::atomic<bool> has_factors_ = false;
  mutable std::unique_ptr<AsymptoticFactors> factors_;
  mutable std::optional<LinearOperator> equations_;
  mutable std::optional<LinearOperator> observables_;
  mutable std::optional<LinearOperator> response_;
};

std::unique_ptr<BlackHole> RecordedModel::black_hole(const ParameterValues& values,
                                                     const BackgroundSolution* solution) const {
  return std::make_unique<RecordedHole>(*this, values, solution);
}

}  // namespace

/// What define() says of the hole, for each choice of which parameters are on.
class FieldTheory::Surveys {
 public:
  struct Entry {
    std::optional<Survey> survey;
    std::string refusal;
    int order = 0;
  };

  const Entry& of(const FieldTheory& theory, const ParameterValues& values) {
    ParameterValues pattern = values;
    for (std::size_t k = 0; k < pattern.size(); ++k) {
      if (const Parameter& own = theory.description().parameters.at(k);
          own.type == ParameterType::real) {
        pattern[k] = values[k] == own.origin ? 0 : 1;
      }
    }
    const std::lock_guard lock(mutex_);
    const auto [found, is_new] = entries_.try_emplace(pattern);
    Entry& entry = found->second;
    try {
      if (is_new) {
        const auto recording = record(theory, values, Purpose::survey);
        entry.survey.emplace(*recording);
        entry.order = recording->order;
      }
    } catch (const Unsupported& refusal) {
      entry.refusal = refusal.what();
    } catch (const std::exception&) {
      // A mistake in define() is reported by the rows or the check that meet it.
      entry.survey.reset();
    }
    return entry;
  }

 private:
  std::mutex mutex_;
  std::map<ParameterValues, Entry> entries_;
};

FieldTheory::FieldTheory(Description description)
    : description_(std::move(description)), surveys_(std::make_shared<Surveys>()) {
  description_.quantities.insert(description_.quantities.end(), horizon_quantities.begin(),
                                 horizon_quantities.end());
}

std::unique_ptr<Model> FieldTheory::model(const ParameterValues& example) const {
  return std::make_unique<RecordedModel>(*this, example);
}

std::string FieldTheory::objection(const ParameterValues& values) const {
  const Surveys::Entry& entry = surveys_->of(*this, values);
  try {
    if (entry.survey) {
      entry.survey->examine(values, nullptr);
    }
  } catch (const Unsupported& refusal) {
    return refusal.what();
  }
  return entry.refusal;
}

std::string FieldTheory::caution(const ParameterValues& values) const {
  const Surveys::Entry& entry = surveys_->of(*this, values);
  if (entry.order > 2) {
    return "the field equations are of order " + std::to_string(entry.order) +
           ", so the theory holds only to leading order in its coupling; [shift] gives that order";
  }
  if (!entry.survey || !entry.survey->finds_horizon()) {
    return {};
  }
  try {
    if (entry.survey->bind(values, nullptr).outer_horizon > 0) {
      return {};
    }
  } catch (const Unsupported&) {
    return {};  // That is an objection.
  }
  // Any r will do for the horizon, since the mass is read far away.
  const double mass = entry.survey->mass({&values});
  constexpr double rounding = 1e-7;
  if (std::abs(mass - 1) < rounding) {
    return {};
  }
  return "far away g_tt gives the mass " + std::to_string(mass) +
         ", so omega is in the units of the metric, and is not M omega";
}

double FieldTheory::value_of(std::string_view name, const ParameterValues& values) const {
  const std::vector<Parameter>& declared = description_.parameters;
  const auto found = std::ranges::find(declared, name, &Parameter::name);
  if (found == declared.end()) {
    throw std::invalid_argument("no parameter is named \"" + std::string(name) + "\"");
  }
  return with_defaults(description_, values).at(found - declared.begin());
}

}  // namespace carillon::sdk
