#include "variation/hair.hpp"

#include <algorithm>
#include <set>

#include "carillon/sdk/stock.hpp"
#include "variation/frame.hpp"

namespace carillon::sdk {
namespace {

using enum Coordinate;

/// The equations on a hole with no perturbation, at one point.
class Residuals {
 public:
  Residuals(const VariedTheory& theory, const StationaryHole& hole)
      : theory_(&theory),
        frame_(*theory.jets, theory.recording->position(), hole.metric, Tensor(2), hole.fields),
        point_(theory.sample()) {}

  bool violates(const Jet& equation) { return !point_(frame_(equation)).vanishes(); }

  /// The fields whose equations do not hold; 0 is the metric.
  std::set<int> violated() {
    const auto any = [&](const Tensor& equation) {
      return std::ranges::any_of(equation.components(), [&](const Jet& e) { return violates(e); });
    };
    std::set<int> fields;
    if (any(theory_->equations.metric)) {
      fields.insert(0);
    }
    for (const auto& [field, equation] : theory_->equations.fields) {
      if (any(equation)) {
        fields.insert(field);
      }
    }
    return fields;
  }

 private:
  const VariedTheory* theory_;
  Frame frame_;
  Sample point_;
};

/// `hairy` lists the fields that have unknown functions.
StationaryHole ansatz(const VariedTheory& theory, const std::set<int>& hairy, bool symmetric) {
  Recording& recording = *theory.recording;
  recording.horizon_radius.reset();
  recording.functions.clear();
  recording.constant_guesses.clear();
  Spacetime spacetime(recording);
  const Jet spin = spacetime.number("spin");
  const auto symmetry = [&](Parity parity) {
    if (spin.is_zero()) {
      return Symmetry::even;
    }
    const Symmetry own = parity == Parity::polar ? Symmetry::even : Symmetry::odd;
    return symmetric ? own : Symmetry::none;
  };
  StationaryHole hole{hairy.contains(0) ? circular_metric(spacetime, spin, symmetry(Parity::polar))
                                        : kerr_metric(spacetime, spin),
                      {}};
  const Position at = spacetime.position();
  for (const Member& member : theory.members) {
    Tensor& field = hole.fields.emplace_back(member.background);
    if (!hairy.contains(static_cast<int>(hole.fields.size()))) {
      continue;
    }
    const auto unknown = [&](const char* suffix) {
      return spacetime.unknown_function(member.name + suffix, symmetry(member.parity));
    };
    if (member.kind == Kind::scalar) {
      field.components().front() += unknown("") / at.r;
      continue;
    }
    field(t) = -member.charge / at.r + unknown("_t") / (at.r * at.r);
    if (!spin.is_zero()) {
      field(phi) = (1 - at.chi * at.chi) * unknown("_phi") / at.r;
    }
  }
  return hole;
}

/// The ansatz supposes that far away gravity is Einstein's, and that hair falls as 1/r or faster.
void require_treatable_hair(const VariedTheory& theory, const std::set<int>& hairy) {
  if (!hairy.empty() && !theory.any_parameter_on("spin")) {
    throw Unsupported(
        "Kerr's hole does not solve the equations at the origin of the parameters, where modes get "
        "their labels. Multiply each coupling and each charge by a parameter that vanishes there");
  }
  for (const int field : hairy) {
    if (field == 0) {
      continue;
    }
    const Member& member = theory.members[field - 1];
    if (member.role != Member::Role::varied || member.massive) {
      throw Unsupported(
          "the field " + member.name +
              " has a source or a charge, and only a real scalar or a gauge field can "
              "be solved for as hair",
          member.name);
    }
    if (theory.holds_second_derivatives(theory.equations.metric, field)) {
      throw Unsupported("the hair " + member.name +
                            " couples to R far from the hole, so gravity is not Einstein's there "
                            "and the mass is not defined. Write the theory in the Einstein frame",
                        member.name);
    }
  }
}

/// A term that is odd in a vector breaks the symmetry (t, phi) -> (-t, -phi).
void require_circular(const VariedTheory& theory, Residuals& residuals) {
  std::vector<Jet> odd;
  for (const Coordinate across : {r, chi}) {
    odd.insert(odd.end(),
               {theory.equations.metric(t, across), theory.equations.metric(phi, across)});
    for (const auto& [field, equation] : theory.equations.fields) {
      odd.push_back(equation.rank() == 1 ? equation(across) : Jet());
    }
  }
  if (std::ranges::any_of(odd, [&](const Jet& equation) { return residuals.violates(equation); })) {
    throw Unsupported(
        "the hole is not circular: the equations drive a flux of charge or momentum along r or "
        "theta, which a metric with dt * dphi as its only mixed term cannot hold");
  }
}

}  // namespace

StationaryHole grow_hair(const VariedTheory& theory, bool symmetric) {
  if (theory.recording->horizon_radius) {
    throw std::logic_error("solve_for_hole places the horizon itself, and define() already has");
  }
  theory.recording->is_spherical = !Spacetime(*theory.recording).is_on("spin");
  std::set<int> hairy;
  for (int field = 1; field <= std::ssize(theory.members); ++field) {
    if (const Member& member = theory.members[field - 1];
        !member.charge.is_zero() || member.spontaneous) {
      hairy.insert(field);
    }
  }
  while (true) {
    StationaryHole hole = ansatz(theory, hairy, symmetric);
    Residuals residuals(theory, hole);
    const std::size_t before = hairy.size();
    hairy.merge(residuals.violated());
    if (hairy.size() == before) {
      require_treatable_hair(theory, hairy);
      require_circular(theory, residuals);
      return hole;
    }
  }
}

void require_solution(const VariedTheory& theory, const StationaryHole& hole) {
  if (!theory.recording->functions.empty()) {
    return;
  }
  const std::set<int> violated = Residuals(theory, hole).violated();
  if (violated.contains(0)) {
    throw Unsupported(
        "the metric does not solve the field equations of this Lagrangian. Check it and the "
        "backgrounds of the fields, or give none and let the hole be solved for",
        "metric");
  }
  if (!violated.empty()) {
    const std::string& name = theory.members[*violated.begin() - 1].name;
    throw Unsupported("the background of " + name +
                          " does not solve its field equation on this metric. Give one that does, "
                          "or remove the term that is a source for it",
                      name);
  }
}

}  // namespace carillon::sdk
