#include "variation/varied_theory.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <set>

#include "carillon/sdk/action.hpp"

namespace carillon::sdk {
namespace {

using enum Coordinate;

/// The parities of all fields are tried together, 2^n ways.
constexpr std::size_t most_members = 12;

/// -1 if reflection in the equator reverses a component with these indices.
double reflection_sign(const std::vector<int>& indices, Parity parity) {
  const auto flips =
      std::ranges::count(indices, static_cast<int>(chi)) + (parity == Parity::axial ? 1 : 0);
  return flips % 2 == 0 ? 1 : -1;
}

bool is_mirrored(const Tensor& tensor, Parity parity, Sample& north, Sample& south) {
  for (std::size_t k = 0; k < tensor.components().size(); ++k) {
    const Jet& component = tensor.components()[k];
    const double sign = reflection_sign(indices_at(k, tensor.rank()), parity);
    if (!(north(component) + -sign * south(component)).vanishes()) {
      return false;
    }
  }
  return true;
}

}  // namespace

Sample VariedTheory::vacuum() const {
  constexpr double far_away = 50;
  return {recording->tape, [this](const Input& input) -> Complex {
            if (input.source != variable_source) {
              return OrdinaryPoint{recording, far_away}(input);
            }
            const Component& component = jets->component_of(input.index);
            if (component.kind != Kind::scalar || component.order() > 0) {
              return 0;
            }
            return OrdinaryPoint{recording, far_away}
                .sample()(members[component.field - 1].background.components()[0])
                .value;
          }};
}

bool VariedTheory::any_parameter_on(std::string_view except) const {
  return std::ranges::any_of(recording->description->parameters, [&](const Parameter& each) {
    return each.type == ParameterType::real && each.name != except &&
           Spacetime(*recording).is_on(each.name);
  });
}

bool VariedTheory::holds_second_derivatives(const Tensor& equation, int field) const {
  Sample flat = vacuum();
  for (const Jet& component : equation.components()) {
    for (const auto& [variable, slope] : flat.gradient(component)) {
      if (!slope.is_finite()) {
        throw Unsupported(
            "the field equations are singular in empty space: the Lagrangian divides by, or takes "
            "a root or a logarithm of, something that vanishes far from the hole. Test fields on "
            "its hole need only a fixed metric");
      }
      const Component& held = jets->component_of(variable);
      if (held.field == field && held.order() == 2 && !slope.vanishes()) {
        return true;
      }
    }
  }
  return false;
}

int VariedTheory::order() const {
  int highest = 0;
  for (const Jet& equation : equations.all()) {
    for (const Component& component : jets->components_in(equation)) {
      if (component.field == 0 ? varies_metric : equations.fields.contains(component.field)) {
        highest = std::max(highest, component.order());
      }
    }
  }
  return highest;
}

bool VariedTheory::choose_parities(const Tensor* hole) {
  if (members.size() > most_members) {
    throw Unsupported("the action has more than 12 fields");
  }
  Sample north = sample();
  Sample south = OrdinaryPoint{.recording = recording, .mirrored = true}.sample();
  if (hole != nullptr && !is_mirrored(*hole, Parity::polar, north, south)) {
    return false;
  }
  std::vector<unsigned> choices(1U << members.size());
  std::iota(choices.begin(), choices.end(), 0U);
  std::ranges::stable_sort(choices, {}, [](unsigned choice) { return std::popcount(choice); });
  for (const unsigned reversed : choices) {
    const auto parity = [&](int field) {
      const bool axial =
          field > 0 && (members[field - 1].parity == Parity::axial) !=
                           ((reversed >> static_cast<unsigned>(field - 1) & 1U) != 0);
      return axial ? Parity::axial : Parity::polar;
    };
    Sample image(recording->tape, [&](const Input& input) {
      const Complex value = OrdinaryPoint{recording}(input);
      if (input.source != variable_source) {
        return value;
      }
      const Component& component = jets->component_of(input.index);
      return value * reflection_sign(component.indices, parity(component.field));
    });
    bool holds = true;
    for (int field = 1; holds && field <= std::ssize(members); ++field) {
      const Member& member = members[field - 1];
      holds = is_mirrored(member.background, parity(field), north, south) &&
              (member.charge.is_zero() || parity(field) == Parity::polar) &&
              (member.role != Member::Role::imaginary_part || parity(field) == parity(field - 1));
    }
    for (const auto& [field, equation] : equations.fields) {
      holds = holds && is_mirrored(equation, parity(field), north, image);
    }
    if (holds && is_mirrored(equations.metric, Parity::polar, north, image)) {
      for (int field = 1; field <= std::ssize(members); ++field) {
        members[field - 1].parity = parity(field);
      }
      return true;
    }
  }
  return false;
}

void require_kinetic_terms(const VariedTheory& theory) {
  if (theory.varies_metric && !theory.holds_second_derivatives(theory.equations.metric, 0)) {
    throw Unsupported("the metric has no kinetic term: the Lagrangian needs the term R");
  }
  for (const auto& [field, equation] : theory.equations.fields) {
    const Member& member = theory.members[field - 1];
    if (!theory.holds_second_derivatives(equation, field)) {
      const std::string& x = member.name;
      throw Unsupported("the field " + x + " has no kinetic term, so it carries no waves; add " +
                            (member.kind == Kind::scalar
                                 ? "- nabla(" + x + ")[a] * nabla(" + x + ")[a] / 2"
                                 : "- exterior(" + x + ")[a,b] * exterior(" + x + ")[a,b]") +
                            " to the Lagrangian",
                        x);
    }
  }
}

// The equations of a gauge field hold it only through its field strength.
std::vector<int> massless_limits(const VariedTheory& theory) {
  std::set<int> bare;
  for (const Jet& equation : theory.equations.all()) {
    for (const Component& component : theory.jets->components_in(equation)) {
      if (component.kind == Kind::vector || component.kind == Kind::strain) {
        bare.insert(component.field);
      }
    }
  }
  const bool any_off =
      std::ranges::any_of(theory.recording->description->parameters, [&](const Parameter& each) {
        return each.type == ParameterType::real && each.name != "spin" &&
               !Spacetime(*theory.recording).is_on(each.name);
      });
  std::vector<int> limits;
  for (const auto& [field, equation] : theory.equations.fields) {
    const Member& member = theory.members[field - 1];
    if (member.massive && !bare.contains(field) && any_off) {
      limits.push_back(field);
    } else if (member.massive != bare.contains(field)) {
      throw WrongGaugeSymmetry(
          "the vector " + member.name +
              (member.massive ? " is declared massive, but has a gauge symmetry"
                              : " has no gauge symmetry here, so declare it massive"),
          member.name);
    }
  }
  return limits;
}

void require_flat_vacuum(const VariedTheory& theory) {
  Sample flat = theory.vacuum();
  const auto holds = [&](const Tensor& equation) {
    return std::ranges::all_of(equation.components(),
                               [&](const Jet& each) { return flat(each).vanishes(); });
  };
  for (const auto& [field, equation] : theory.equations.fields) {
    if (const std::string& name = theory.members[field - 1].name; !holds(equation)) {
      throw Unsupported(
          "the field " + name +
              " feels a force in empty space, so no hole is asymptotically flat; give "
              "it the background at which its potential is stationary",
          name);
    }
  }
  if (!holds(theory.equations.metric)) {
    throw Unsupported(
        "no hole is asymptotically flat: the Lagrangian does not vanish in empty space, which acts "
        "as a cosmological constant. Such a hole is not solved for, so give its metric");
  }
}

Tensor circular_part(const VariedTheory& theory, const Tensor& metric) {
  constexpr std::array<const char*, 4> differentials{"dt", "dr", "dtheta", "dphi"};
  Sample point = theory.sample();
  Tensor result = metric;
  for (int pair = 0; pair < 16; ++pair) {
    const Coordinate a = all_coordinates[pair / 4];
    const Coordinate b = all_coordinates[pair % 4];
    const bool vanishes = point(metric(a, b)).vanishes();
    const std::string term = std::string(differentials[pair / 4]) +
                             (a == b ? "^2" : std::string(" * ") + differentials[pair % 4]);
    if (a == b && vanishes) {
      throw Unsupported("the metric has no term in " + term, "metric");
    }
    if (a < b && !vanishes && !(a == t && b == phi)) {
      throw Unsupported(
          "the metric is not circular, or not in Boyer-Lindquist form: it has a term in " + term +
              ". Only dt * dphi may mix two coordinates",
          "metric");
    }
    if (vanishes) {
      result(a, b) = 0;
    }
  }
  return result;
}

void require_spherical_origin(const VariedTheory& theory, const Tensor& hole) {
  if (theory.any_parameter_on()) {
    return;
  }
  const Jet sin2 = 1 - pow(theory.recording->position().chi, 2);
  Sample point = theory.sample();
  for (const Jet& departure :
       {hole(t, phi), partial(hole(t, t), chi), partial(hole(r, r), chi),
        partial(hole(chi, chi) * sin2, chi), hole(chi, chi) * sin2 - hole(phi, phi) / sin2}) {
    if (!point(departure).vanishes()) {
      throw Unsupported(
          "the metric is not spherical at the origin of the parameters, where modes get their "
          "labels. Make its rotation or its distortion a parameter that vanishes there",
          "metric");
    }
  }
}

}  // namespace carillon::sdk
