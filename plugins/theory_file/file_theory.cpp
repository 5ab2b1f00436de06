#include "file_theory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "carillon/sdk/sdk.hpp"
#include "evaluator.hpp"

namespace carillon::theory_file {
namespace {

using sdk::Jet;
using sdk::Tensor;

/// The vectors that have no gauge symmetry.
using Massive = std::set<std::string>;

Description describe(const Document& document, const Massive& massive) {
  Description description{
      .name = document.name, .summary = document.summary, .parameters = document.parameters};
  std::vector<Family>& families = description.families;
  if (!document.lagrangian) {
    families = {{"scalar", "a massless test scalar", 0},
                {"em_polar", "Maxwell's test field, of even parity", 1},
                {"em_axial", "Maxwell's test field, of odd parity", 1}};
  } else if (!document.metric_is_fixed) {
    families = sdk::gravitational_families();
  }
  for (const FieldEntry& field : document.fields) {
    const std::string& name = field.name.text;
    if (field.type == FieldType::vector) {
      families.push_back(
          {name + "_polar", "led by " + name + ", of even parity", massive.contains(name) ? 0 : 1});
      families.push_back({name + "_axial", "led by " + name + ", of odd parity", 1});
      continue;
    }
    families.push_back({name, "led by " + name, 0});
    if (!document.metric) {
      description.quantities.push_back(name + "_charge");
    }
  }
  families.front().by_default = true;
  return description;
}

/// -(1/2) (grad Phi)^2 - F^2.
Jet stock_test_fields(sdk::Action& action) {
  const auto [a, b] = sdk::indices<2>();
  const sdk::Geometry& geometry = action.geometry();
  const Tensor gradient = geometry.nabla(action.scalar({.name = "Phi", .family = "scalar"}));
  const Tensor field = geometry.exterior(
      action.vector({.name = "A", .polar_family = "em_polar", .axial_family = "em_axial"}));
  return -(gradient(a) * gradient(a)).scalar() / 2 - (field(a, b) * field(a, b)).scalar();
}

Tensor form_of(const Value& value, int degree) {
  if (degree == 1 && value.tensor.rank() == 0 && value.is_zero()) {
    return Tensor(1);
  }
  if (!value.is_form || value.tensor.rank() != degree) {
    throw Mistake(
        value.at,
        degree == 1
            ? "the background of a vector has one differential in each term, as in -Q / r * dt"
            : "a line element has two differentials in each term, as in -f * dt^2 + dr^2 / f + r^2 "
              "* (dtheta^2 + sin(theta)^2 * dphi^2)");
  }
  return value.tensor;
}

class FileTheory final : public sdk::FieldTheory, public EffectiveCouplings, public SideBranches {
 public:
  FileTheory(SourceFile source, Document document, Massive massive)
      : FieldTheory(describe(document, massive)),
        source_(std::move(source)),
        document_(std::move(document)),
        massive_(std::move(massive)) {}

  void define(sdk::Spacetime& spacetime) const override {
    try {
      state(spacetime);
    } catch (const sdk::WrongGaugeSymmetry& refusal) {
      throw sdk::WrongGaugeSymmetry(located(refusal), refusal.field);
    } catch (const sdk::Unsupported& refusal) {
      throw sdk::Unsupported(located(refusal));
    } catch (const Mistake& mistake) {
      throw sdk::Unsupported(source_.report(mistake.at, mistake.what()));
    } catch (const std::exception& error) {
      throw sdk::Unsupported(located(sdk::Unsupported(error.what())));
    }
  }

  /// A vector that is taken for a gauge field, but is none once every parameter is on.
  [[nodiscard]] std::optional<std::string> massive_vector() const {
    if (std::ranges::count(document_.fields, FieldType::vector, &FieldEntry::type) == 0) {
      return std::nullopt;
    }
    ParameterValues all_on;
    for (const Parameter& parameter : description().parameters) {
      all_on.push_back(parameter.origin + (parameter.range.highest > parameter.origin ? 1 : -1));
    }
    try {
      static_cast<void>(model(all_on));
    } catch (const sdk::WrongGaugeSymmetry& refusal) {
      return refusal.field;
    } catch (const sdk::Unsupported&) {
      // The points that meet this will name it.
    }
    return std::nullopt;
  }

  [[nodiscard]] const void* capability(std::string_view wanted, int number) const override {
    return sdk::offer<EffectiveCouplings, SideBranches>(this, wanted, number);
  }

  [[nodiscard]] bool is_effective(std::size_t parameter) const override {
    return document_.effective.contains(document_.parameters.at(parameter).name);
  }

  [[nodiscard]] std::optional<SideBranch> branch_of(const ParameterValues& values) const override {
    for (const FieldEntry& field : document_.fields) {
      if (field.scalarised_by && values.back() != 0) {
        const std::vector<Parameter>& all = document_.parameters;
        const auto by = std::ranges::find(all, field.scalarised_by->text, &Parameter::name);
        SideBranch branch{values, static_cast<std::size_t>(by - all.begin())};
        branch.trunk.back() = 0;
        return branch;
      }
    }
    return std::nullopt;
  }

  /// The host never solves at a finite value of an effective coupling, and says so itself.
  [[nodiscard]] std::string caution(const ParameterValues& values) const override {
    ParameterValues solved = values;
    for (std::size_t k = 0; k < solved.size(); ++k) {
      solved[k] = is_effective(k) ? document_.parameters[k].origin : values[k];
    }
    return FieldTheory::caution(solved);
  }

  /// Modes get their labels at the origin, so there the hole must exist and the fields must part.
  void try_origin() const {
    ParameterValues origin;
    for (const Parameter& parameter : description().parameters) {
      origin.push_back(parameter.origin);
    }
    const std::unique_ptr<Model> at_origin = model(origin);
    try {
      const std::unique_ptr<BlackHole> hole = at_origin->black_hole(origin, nullptr);
      static_cast<void>(hole->factors());
      require_parted(at_origin->field_set().fields(), hole->equations());
    } catch (const sdk::Unsupported& refusal) {
      throw std::runtime_error(located(sdk::Unsupported(
          std::string(origin.empty()
                          ? ""
                          : "with each parameter at its origin, where modes get their labels, ") +
              refusal.what(),
          refusal.field)));
    } catch (const std::exception& error) {
      throw std::runtime_error(located(sdk::Unsupported(error.what())));
    }
  }

 private:
  [[nodiscard]] std::string located(const sdk::Unsupported& refusal) const {
    const bool on_metric = document_.metric && (refusal.field == "metric" || !document_.lagrangian);
    Offset at = on_metric ? document_.metric->start() : document_.lagrangian.value().start();
    for (const FieldEntry& field : document_.fields) {
      at = field.name.text == refusal.field ? field.name.at : at;
    }
    return source_.report(at, refusal.what());
  }

  /// The field of the file that an unknown belongs to.
  [[nodiscard]] std::string owner_of(const Field& unknown) const {
    for (const FieldEntry& field : document_.fields) {
      const std::string& name = field.name.text;
      if (field.type == FieldType::vector
              ? unknown.family == name + "_polar" || unknown.family == name + "_axial"
              : unknown.family == name) {
        return name;
      }
    }
    return "the metric";
  }

  void require_parted(const std::vector<Field>& unknowns,
                      const LinearizedEquations& equations) const {
    std::map<int, std::string> owners;
    for (const Term& term : equations.terms()) {
      const std::string owner = owner_of(unknowns[term.field]);
      if (const std::string& other = owners.try_emplace(term.equation, owner).first->second;
          other != owner) {
        throw sdk::Unsupported(
            fmt::format("the waves of {} and of {} are coupled, so no mode belongs to one of them. "
                        "Multiply the coupling by a parameter that vanishes there",
                        other, owner));
      }
    }
  }

  Tensor declare(const FieldEntry& field, const sdk::Spacetime& spacetime, sdk::Action& action,
                 Evaluator& evaluate) const {
    const std::string& name = field.name.text;
    if (field.type == FieldType::vector) {
      return action.vector(
          {.name = name,
           .background = field.background ? form_of(evaluate(*field.background), 1) : Tensor(1),
           .charge = field.charge ? evaluate(*field.charge).scalar("a charge") : 0,
           .massive = massive_.contains(name)});
    }
    const Jet background =
        field.background ? evaluate(*field.background).scalar("a scalar's background") : 0;
    const Parity parity = field.type == FieldType::scalar ? Parity::polar : Parity::axial;
    const bool spontaneous = field.scalarised_by && spacetime.choice("branch") == "scalarised" &&
                             spacetime.is_on(field.scalarised_by->text);
    return Value::of(action.scalar({.name = name,
                                    .parity = parity,
                                    .background = background,
                                    .spontaneous = spontaneous}))
        .tensor;
  }

  void state(sdk::Spacetime& spacetime) const {
    sdk::Action action(spacetime);
    Algebra algebra;
    Scope outside;
    if (document_.metric) {
      outside.position = spacetime.find_horizon();
    }
    Evaluator background(document_, spacetime, algebra, outside);
    const Tensor metric = document_.metric ? form_of(background(*document_.metric), 2) : Tensor(2);

    Scope inside{.position = document_.metric_is_fixed ? outside.position : std::nullopt,
                 .action = &action};
    for (const FieldEntry& field : document_.fields) {
      inside.fields.emplace(field.name.text, declare(field, spacetime, action, background));
    }
    const Jet lagrangian = document_.lagrangian ? Evaluator(document_, spacetime, algebra,
                                                            inside)(*document_.lagrangian)
                                                      .scalar("the Lagrangian")
                                                : stock_test_fields(action);

    if (!document_.metric) {
      action.solve_for_hole(lagrangian);
    } else if (document_.metric_is_fixed) {
      action.fix_metric(lagrangian, metric);
    } else {
      action.perturb_metric(lagrangian, metric);
    }
  }

  SourceFile source_;
  Document document_;
  Massive massive_;
};

}  // namespace

std::unique_ptr<Theory> read_theory(const std::string& text, const std::string& file_name) {
  const SourceFile source{file_name, tidied(text)};
  Document document;
  try {
    document = read_document(source.text);
  } catch (const Mistake& mistake) {
    throw std::runtime_error(source.report(mistake.at, mistake.what()));
  }
  Massive massive;
  auto theory = std::make_unique<FileTheory>(source, document, massive);
  for (std::optional<std::string> name;
       (name = theory->massive_vector()) && massive.insert(*name).second;) {
    theory = std::make_unique<FileTheory>(source, document, massive);
  }
  theory->try_origin();
  return theory;
}

}  // namespace carillon::theory_file
