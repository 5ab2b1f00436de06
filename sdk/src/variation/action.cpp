#include "carillon/sdk/action.hpp"

#include <algorithm>
#include <stdexcept>

#include "carillon/sdk/stock.hpp"
#include "variation/departure.hpp"
#include "variation/frame.hpp"
#include "variation/hair.hpp"

namespace carillon::sdk {
namespace {

using Role = Member::Role;

constexpr unsigned position_sources = height_source | chi_source | function_source | field_source;

Tensor rank_zero(const Jet& value) {
  Tensor tensor(0);
  tensor.components().front() = value;
  return tensor;
}

Tensor frame_metric() {
  Tensor metric(2);
  for (std::size_t a = 0; a < 4; ++a) {
    metric(all_coordinates[a], all_coordinates[a]) = eta[a];
  }
  return metric;
}

Member scalar_member(ScalarField field, Role role) {
  std::string family = field.family.empty() ? field.name : std::move(field.family);
  return {.name = std::move(field.name),
          .role = role,
          .polar_family = std::move(family),
          .parity = field.parity,
          .background = rank_zero(field.background),
          .spontaneous = field.spontaneous};
}

/// Declares the unknowns of one field, and gives its perturbation. The imaginary part of a complex
/// scalar follows its real part, `previous`, so that the conjugate field is at rest.
Tensor wave_of(const VariedTheory& theory, int field, const Tensor& previous) {
  Spacetime spacetime(*theory.recording);
  const Member& member = theory.members[field - 1];
  if (member.role == Role::given) {
    return Tensor(member.background.rank());
  }
  if (member.role == Role::imaginary_part) {
    return -spacetime.imaginary_unit() * previous;
  }
  if (member.kind == Kind::scalar) {
    return rank_zero(scalar_wave(spacetime, member.name, member.polar_family, member.parity));
  }
  std::deque<FieldSpec>& specs = theory.recording->fields;
  const std::size_t first = specs.size();
  const auto declare = member.massive ? massive_vector_wave : divergence_free_gauge;
  Tensor wave = declare(spacetime, member.name, member.polar_family, member.axial_family);
  for (std::size_t k = first; k < specs.size() && member.parity == Parity::axial; ++k) {
    Parity& parity = specs[k].field.parity;
    parity = parity == Parity::polar ? Parity::axial : Parity::polar;
  }
  return wave;
}

std::vector<Tensor> whole_fields(const VariedTheory& theory, const StationaryHole& hole) {
  Spacetime spacetime(*theory.recording);
  std::vector<Tensor> fields;
  Tensor wave(0);
  for (int field = 1; field <= std::ssize(theory.members); ++field) {
    const Member& member = theory.members[field - 1];
    const Tensor& background = hole.fields[field - 1];
    wave = wave_of(theory, field, wave);
    if (member.role == Role::given || member.role == Role::imaginary_part) {
      fields.push_back(background + theory.recording->perturbation_of(background, wave));
    } else if (member.kind == Kind::vector && !member.massive) {
      fields.push_back(spacetime.potential(member.name, background, wave));
    } else {
      fields.push_back(spacetime.tensor(member.name, background, wave));
    }
  }
  return fields;
}

/// Perturbs the hole, and records the equations on it.
void impose(const VariedTheory& theory, const StationaryHole& hole, bool symmetric) {
  Recording& recording = *theory.recording;
  Spacetime spacetime(recording);
  recording.order = theory.order();
  if (!symmetric) {
    spacetime.break_parity();
  }
  spacetime.metric(hole.metric, theory.varies_metric ? regge_wheeler_gauge(spacetime) : Tensor(2));
  Frame frame(*theory.jets, spacetime.position(), hole.metric, recording.perturbation,
              whole_fields(theory, hole));

  const FieldEquations& equations = theory.equations;
  if (theory.varies_metric) {
    recording.add_tensor_equation("Einstein", [&](int a, int b) {
      return frame(equations.metric.components()[offset_of({a, b})]) *
             (frame.corotating(a) * frame.corotating(b));
    });
    // Einstein's own term has dR / dR_0101 = -1/2, and is the area.
    using enum Coordinate;
    recording.wald(t, r, t, r) +=
        unperturbed(frame(equations.wald + 0.5)) * lapse_squared(hole.metric) * hole.metric(r, r);
  }
  for (const auto& [field, equation] : equations.fields) {
    const std::string& name = theory.members[field - 1].name;
    const std::vector<Jet>& components = equation.components();
    if (equation.rank() == 0) {
      spacetime.require_zero(name, frame(components.front()));
    } else {
      recording.add_vector_equation(
          name, [&](int a) { return frame(components[a]) * frame.corotating(a); });
    }
    if (const auto found = equations.constraints.find(field);
        found != equations.constraints.end() && theory.members[field - 1].massive) {
      spacetime.require_zero(name + "_divergence", frame(found->second));
    }
  }
}

void on_given_metric(VariedTheory theory, const Tensor& metric) {
  StationaryHole hole{circular_part(theory, metric), {}};
  for (const Member& member : theory.members) {
    if (!member.charge.is_zero()) {
      throw Unsupported(
          "on a metric that is given, " + member.name + " takes a background and no charge",
          member.name);
    }
    hole.fields.push_back(member.background);
  }
  require_spherical_origin(theory, hole.metric);
  require_solution(theory, hole);
  const bool symmetric = theory.choose_parities(&hole.metric);
  impose(theory, hole, symmetric);
}

}  // namespace

struct Action::State {
  explicit State(Recording& own) : recording(&own), jets(own.tape), geometry(frame_metric(), 1) {
    geometry.riemann_ =
        jets.free_tensor(Kind::riemann, 0).with_inverse(geometry.metric().inverse());
  }

  Tensor add(Member member) {
    const Kind kind = member.kind;
    members.push_back(std::move(member));
    return jets.free_tensor(kind, static_cast<int>(members.size()))
        .with_inverse(geometry.metric().inverse());
  }

  VariedTheory vary(const Jet& lagrangian, bool varies_metric) {
    if ((recording->tape.sources_of(lagrangian) & position_sources) != 0) {
      throw std::invalid_argument(
          "the Lagrangian holds a jet of the spacetime; build it from the Action's geometry and "
          "fields, and pass a function of r and chi through Action::given");
    }
    std::map<int, Kind> varied;
    if (varies_metric) {
      varied[0] = Kind::riemann;
    }
    for (int field = 1; field <= std::ssize(members); ++field) {
      if (members[field - 1].role != Role::given) {
        varied[field] = members[field - 1].kind;
      } else if (varies_metric) {
        throw Unsupported(
            "the Lagrangian depends on the coordinates, so it is not covariant and the metric "
            "cannot be varied; that needs a fixed metric");
      }
    }
    VariedTheory theory{recording, &jets, members, euler_lagrange(jets, lagrangian, varied),
                        varies_metric};
    require_kinetic_terms(theory);
    // As the mass falls to zero the Lorenz condition stays, and with it the longitudinal wave.
    for (const int field : massless_limits(theory)) {
      const Index a;
      const Tensor vector =
          jets.free_tensor(Kind::vector, field).with_inverse(geometry.metric().inverse());
      theory.equations.constraints[field] = geometry.nabla(vector)(a, a).scalar();
    }
    return theory;
  }

  Recording* recording;
  CovariantJets jets;
  Geometry geometry;
  std::vector<Member> members;
};

Action::Action(Spacetime& spacetime) : state_(std::make_unique<State>(*spacetime.recording_)) {}

Action::~Action() = default;

const Geometry& Action::geometry() const { return state_->geometry; }

Jet Action::gauss_bonnet() const {
  const auto [a, b, c, d] = indices<4>();
  const Tensor& riemann = geometry().riemann();
  const Tensor dual = geometry().dual(riemann);
  return -(dual(a, b, c, d) * dual(c, d, a, b)).scalar();
}

Jet Action::pontryagin() const {
  const auto [a, b, c, d] = indices<4>();
  const Tensor& riemann = geometry().riemann();
  return (geometry().dual(riemann)(a, b, c, d) * riemann(a, b, c, d)).scalar();
}

Jet Action::scalar(ScalarField field) {
  return state_->add(scalar_member(std::move(field), Role::varied)).components().front();
}

std::array<Jet, 2> Action::complex_scalar(ScalarField field) {
  if (!field.background.is_zero()) {
    throw Unsupported("the complex scalar " + field.name + " cannot have a background", field.name);
  }
  const Jet real = state_->add(scalar_member(field, Role::real_part)).components().front();
  field.name += "_imaginary";
  return {real,
          state_->add(scalar_member(std::move(field), Role::imaginary_part)).components().front()};
}

Tensor Action::vector(VectorField field) {
  return state_->add(
      {.name = field.name,
       .kind = Kind::vector,
       .polar_family = field.polar_family.empty() ? field.name + "_polar" : field.polar_family,
       .axial_family = field.axial_family.empty() ? field.name + "_axial" : field.axial_family,
       .background = std::move(field.background),
       .charge = field.charge,
       .massive = field.massive});
}

Jet Action::given(const Jet& function) { return given(rank_zero(function)).components().front(); }

Tensor Action::given(const Tensor& one_form) {
  if (one_form.rank() > 1) {
    throw std::invalid_argument("Action::given takes a function or a one-form");
  }
  return state_->add({.kind = one_form.rank() == 0 ? Kind::scalar : Kind::vector,
                      .role = Role::given,
                      .background = one_form});
}

void Action::solve_for_hole(const Jet& lagrangian) {
  VariedTheory theory = state_->vary(lagrangian, true);
  for (const Member& member : theory.members) {
    if (member.kind == Kind::vector &&
        !std::ranges::all_of(member.background.components(), &Jet::is_zero)) {
      throw Unsupported(
          "where the hole is solved for, " + member.name + " takes a charge and no background",
          member.name);
    }
  }
  require_flat_vacuum(theory);
  const bool symmetric = theory.choose_parities(nullptr);
  const StationaryHole hole = grow_hair(theory, symmetric);
  subtract_vacuum(theory);
  Spacetime spacetime(*theory.recording);
  for (std::size_t k = 0; k < theory.members.size(); ++k) {
    if (const Member& member = theory.members[k]; member.kind == Kind::scalar) {
      const Jet hair = (hole.fields[k] - member.background).components().front();
      spacetime.quantity_at_infinity(member.name + "_charge", spacetime.position().r * hair);
    }
  }
  impose(theory, hole, symmetric);
}

void Action::perturb_metric(const Jet& lagrangian, const Tensor& metric) {
  on_given_metric(state_->vary(lagrangian, true), metric);
}

void Action::fix_metric(const Jet& lagrangian, const Tensor& metric) {
  on_given_metric(state_->vary(lagrangian, false), metric);
}

}  // namespace carillon::sdk
