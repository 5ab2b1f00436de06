#include "carillon/sdk/spacetime.hpp"

#include <algorithm>
#include <stdexcept>

#include "theory/recording.hpp"

namespace carillon::sdk {
namespace {

using enum Coordinate;

constexpr std::array<const char*, 4> axis_names{"t", "r", "chi", "phi"};

/// A free function of a gauge transformation.
Jet generator(Recording& recording, const std::string& name) {
  auto& known = recording.generators;
  const auto index = std::ranges::find(known, name) - known.begin();
  if (index == std::ssize(known)) {
    known.push_back(name);
  }
  return recording.tape.input({field_source, static_cast<int>(index)});
}

/// xi^c d_c T_a... + T_c... d_a xi^c + ...
Tensor lie_derivative(Recording& recording, const Tensor& tensor) {
  const std::vector<Jet>& from = tensor.components();
  Tensor result(tensor.rank());
  for (std::size_t c = 0; c < 4; ++c) {
    const Jet xi = generator(recording, std::string("xi^") + axis_names[c]);
    for (std::size_t k = 0; k < from.size(); ++k) {
      result.components()[k] += xi * partial(from[k], all_coordinates[c]);
      for (std::size_t stride = 1; stride < from.size(); stride *= 4) {
        const std::size_t index = k / stride % 4;
        result.components()[k] +=
            from[k - index * stride + c * stride] * partial(xi, all_coordinates[index]);
      }
    }
  }
  return result;
}

bool is_symmetric(const Tensor& tensor) {
  const auto same = [&](std::size_t k) {
    return (tensor.components()[k] - tensor.components()[k % 4 * 4 + k / 4]).is_zero();
  };
  return tensor.rank() == 2 && std::ranges::all_of(std::array{1, 2, 3, 6, 7, 11}, same);
}

}  // namespace

const Tensor& Recording::hole() const {
  if (!background) {
    throw std::logic_error("define() must call Spacetime::metric before it uses the metric");
  }
  return *background;
}

Position Recording::position() {
  if (!horizon_radius) {
    throw std::logic_error("define() must call Spacetime::place_horizon before it uses r");
  }
  return {*horizon_radius + tape.input({height_source}), tape.input({chi_source})};
}

Tensor Recording::perturbation_of(const Tensor& field, const Tensor& own) {
  return pure_gauge ? lie_derivative(*this, field) : own;
}

void Recording::add_vector_equation(const std::string& name,
                                    const std::function<Jet(int)>& component) {
  for (int a = 0; a < 4; ++a) {
    equations.add(name + "_" + axis_names[a], component(a), a < 2 ? 0 : 1);
  }
}

void Recording::add_tensor_equation(const std::string& name,
                                    const std::function<Jet(int, int)>& component) {
  for (int a = 0; a < 2; ++a) {
    for (int b = a; b < 4; ++b) {
      equations.add(name + "_" + axis_names[a] + axis_names[b], component(a, b), b < 2 ? 0 : 1);
    }
  }
  equations.add(name + "_angular_trace", component(2, 2) + component(3, 3), 0);
  equations.add(name + "_plus", (component(2, 2) - component(3, 3)) / 2, 2);
  equations.add(name + "_cross", component(2, 3), 2);
}

Jet lapse_squared(const Tensor& hole) {
  return hole(t, phi) * hole(t, phi) / hole(phi, phi) - hole(t, t);
}

std::array<Direction, 4> corotating_frame(const Tensor& hole, const Jet& cosine) {
  const Jet sine = sqrt(1 - cosine * cosine);
  return {Direction{1, 0, 0, -hole(t, phi) / hole(phi, phi)}, Direction{0, 1, 0, 0},
          Direction{0, 0, sine, 0}, Direction{0, 0, 0, 1 / sine}};
}

std::size_t Spacetime::parameter(std::string_view name, ParameterType type) const {
  const std::vector<Parameter>& declared = recording_->description->parameters;
  const auto found = std::ranges::find(declared, name, &Parameter::name);
  if (found == declared.end() || found->type != type) {
    throw std::invalid_argument("define() reads the parameter \"" + std::string(name) +
                                "\", which the description does not declare with that type");
  }
  return found - declared.begin();
}

bool Spacetime::is_on(std::string_view name) const {
  const std::size_t index = parameter(name, ParameterType::real);
  return recording_->example.at(index) != recording_->description->parameters[index].origin;
}

Jet Spacetime::number(std::string_view name) const {
  const std::size_t index = parameter(name, ParameterType::real);
  return is_on(name) ? recording_->tape.input({parameter_source, static_cast<int>(index)})
                     : recording_->example[index];
}

int Spacetime::integer(std::string_view name) const {
  return static_cast<int>(recording_->example.at(parameter(name, ParameterType::integer)));
}

const std::string& Spacetime::choice(std::string_view name) const {
  const std::size_t index = parameter(name, ParameterType::choice);
  return recording_->description->parameters[index].choices.at(
      static_cast<std::size_t>(recording_->example.at(index)));
}

Position Spacetime::place_horizon(const Jet& radius) {
  if (recording_->horizon_radius) {
    throw std::logic_error("define() places the horizon twice; the stock metrics place their own");
  }
  recording_->horizon_radius = radius;
  return position();
}

Position Spacetime::find_horizon() {
  return place_horizon(recording_->tape.input({horizon_source}));
}

Jet Spacetime::imaginary_unit() const { return recording_->tape.input({imaginary_source}); }

Position Spacetime::position() const { return recording_->position(); }

Jet Spacetime::unknown_function(const std::string& name, Symmetry symmetry) {
  recording_->functions.push_back({name, symmetry});
  recording_->has_parity = recording_->has_parity && symmetry != Symmetry::none;
  return recording_->tape.input(
      {function_source, static_cast<int>(recording_->functions.size()) - 1});
}

Jet Spacetime::unknown_constant(const Jet& guess) {
  recording_->constant_guesses.push_back(guess);
  return recording_->tape.input(
      {constant_source, static_cast<int>(recording_->constant_guesses.size()) - 1});
}

Jet Spacetime::unknown_field(const FieldSpec& spec) {
  const std::vector<Family>& families = recording_->description->families;
  if (!spec.field.family.empty() &&
      std::ranges::find(families, spec.field.family, &Family::name) == families.end()) {
    throw std::invalid_argument("the field " + spec.field.name + " carries the family \"" +
                                spec.field.family + "\", which the description does not declare");
  }
  recording_->fields.push_back(spec);
  const int index = static_cast<int>(recording_->fields.size()) - 1;
  return recording_->pure_gauge ? Jet() : recording_->tape.input({field_source, index});
}

FieldSpec& Spacetime::field(std::string_view name) {
  for (FieldSpec& spec : recording_->fields) {
    if (spec.field.name == name) {
      return spec;
    }
  }
  throw std::invalid_argument("no field named \"" + std::string(name) + "\" is declared yet");
}

Tensor Spacetime::tensor(const std::string& name, const Tensor& background,
                         const Tensor& perturbation) {
  const Tensor whole = background + recording_->perturbation_of(background, perturbation);
  const bool symmetric = is_symmetric(whole);
  const std::size_t count = whole.components().size();
  for (std::size_t k = 0; k < count; ++k) {
    std::string component = whole.rank() > 0 ? name + "_" : name;
    for (std::size_t stride = count / 4; stride > 0; stride /= 4) {
      component += axis_names[k / stride % 4];
    }
    if (!symmetric || k / 4 <= k % 4) {
      observe(component, whole.components()[k]);
    }
  }
  return whole.with_inverse(recording_->geometry ? recording_->geometry->metric().inverse()
                                                 : nullptr);
}

Geometry Spacetime::metric(const Tensor& background, const Tensor& perturbation) {
  if (!is_symmetric(background) || !is_symmetric(perturbation)) {
    throw std::invalid_argument(
        "the metric is not symmetric; set mixed components with set_symmetric");
  }
  recording_->background = background;
  if (recording_->metric_only) {
    throw MetricRecorded();
  }
  recording_->perturbation = recording_->perturbation_of(background, perturbation);
  return recording_->geometry.emplace(tensor("h", background, perturbation), position().r);
}

Jet Spacetime::scalar(const std::string& name, const Jet& background, const Jet& perturbation) {
  Tensor still(0);
  Tensor moving(0);
  still.components().front() = background;
  moving.components().front() = perturbation;
  const Jet whole = tensor(name, still, moving).components().front();
  return {&recording_->tape, whole.node(), whole.scale()};  // Even a constant keeps the tape.
}

Tensor Spacetime::potential(const std::string& name, const Tensor& background,
                            const Tensor& perturbation) {
  Tensor result = tensor(name, background, perturbation);
  if (recording_->pure_gauge) {
    const Jet phase = generator(*recording_, "the phase of " + name);
    for (const Coordinate a : all_coordinates) {
      result(a) += partial(phase, a);
    }
  }
  return result;
}

void Spacetime::require_zero(const std::string& name, const Jet& equation) {
  recording_->equations.add(name, equation);
}

void Spacetime::require_zero(const std::string& name, const Tensor& equation) {
  if (equation.rank() > 2) {
    throw std::invalid_argument("the equation " + name +
                                " has more than two indices; give its components one by one");
  }
  if (equation.rank() == 0) {
    require_zero(name, equation.components().front());
    return;
  }
  const auto frame = corotating_frame(recording_->hole(), position().chi);
  if (equation.rank() == 1) {
    recording_->add_vector_equation(name, [&](int a) { return equation.along({frame[a]}); });
  } else {
    recording_->add_tensor_equation(name, [&](int a, int b) {
      return equation.along({frame[a], frame[b]});
    });
  }
}

void Spacetime::break_parity() { recording_->has_parity = false; }

void Spacetime::quantity_at_infinity(const std::string& name, const Jet& value) {
  recording_->at_infinity[name] = unperturbed(value);
}

void Spacetime::add_wald_entropy(const Tensor& derivative) {
  recording_->wald = recording_->wald + derivative;
}

void Spacetime::observe(const std::string& name, const Jet& value) {
  recording_->observables.add(name, value);
}

}  // namespace carillon::sdk
