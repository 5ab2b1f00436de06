// [solver]: the numerical settings, all optional.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <optional>

#include "carillon/plan/read_plan.hpp"
#include "plan/sections.hpp"

namespace carillon {
namespace {

constexpr int lowest_radial_degree = 2;

struct FieldLayout {
  std::vector<Field> fields;
  bool has_parity = false;
};

/// Unset if the plugin fails. The solver then meets the same failure, and fails the rows with it.
std::optional<FieldLayout> field_layout(const Plan& plan) {
  try {
    const std::unique_ptr<Model> model = plan.theory->model(plan.grid.back());
    if (model) {
      return FieldLayout{model->field_set().fields(), model->field_set().has_equatorial_parity()};
    }
  } catch (...) {
    return std::nullopt;
  }
  return std::nullopt;
}

std::vector<int> read_powers(const Value& value, const Plan& plan) {
  std::vector<int> powers;
  for (const Value& power : value.one_or_many()) {
    powers.push_back(power.as_integer(-limits::extra_power, limits::extra_power));
  }
  const std::optional<FieldLayout> layout = powers.size() > 1 ? field_layout(plan) : std::nullopt;
  if (layout && layout->fields.size() != powers.size()) {
    std::vector<std::string> names;
    for (const Field& field : layout->fields) {
      names.push_back(field.name);
    }
    value.refuse(fmt::format("there are {} numbers; give one, or one for each of the {} fields: {}",
                             powers.size(), names.size(), fmt::join(names, ", ")));
  }
  return powers;
}

/// The multipoles, summed over the fields, in the basis for one l and m.
int multipoles(const FieldLayout& layout, int l, int m, int width, bool parity_split) {
  int count = 0;
  for (const Field& field : layout.fields) {
    count +=
        std::max(0, l + width + 1 - std::max({l - width, std::abs(m), field.lowest_multipole}));
  }
  return parity_split && layout.has_parity ? count / 2 : count;
}

void refuse_oversized_system(const Value& degree_entry, int degree, int width, const Plan& plan) {
  const std::optional<FieldLayout> layout = field_layout(plan);
  if (!layout) {
    return;
  }
  const bool split = plan.solver.parity_split;
  int most = 0;
  for (const ModeRequest& mode : plan.modes) {
    most = std::max(most, multipoles(*layout, mode.label.l, mode.label.m, width, split));
  }
  if (plan.spectrum) {
    const int m = plan.spectrum->m;
    const int l = plan.spectrum->highest_l.value_or(std::abs(m));
    most = std::max(most, multipoles(*layout, l, m, width, split));
  }
  const int unknowns = most * (degree + 1);
  if (unknowns > limits::unknowns) {
    degree_entry.refuse(fmt::format(
        "this resolution has {} unknowns, past the limit of {}: its matrix would take {:.1f} GB of "
        "memory; lower radial_degree or angular_width, or give only a tolerance",
        unknowns, limits::unknowns, 16e-9 * unknowns * unknowns));
  }
}

void read_resolution(const Value& section, Plan& plan) {
  SolverOptions& options = plan.solver;
  const Value* degree = section.find("radial_degree");
  if (degree != nullptr) {
    options.radial_degree = degree->as_integer(lowest_radial_degree, limits::radial_degree);
  }
  if (const Value* width = section.find("angular_width")) {
    options.angular_width = width->as_integer(0, limits::angular_width);
  }
  // With either left free, the solver keeps within the limit by itself.
  if (options.radial_degree && options.angular_width) {
    refuse_oversized_system(*degree, *options.radial_degree, *options.angular_width, plan);
  }
}

}  // namespace

double read_tolerance(const Value& value) {
  const double tolerance = value.as_real();
  if (tolerance <= 0 || tolerance >= 1) {
    value.refuse(value.text + " is out of range; a tolerance lies between 0 and 1, as 1e-8 does");
  }
  return tolerance;
}

void read_solver(const Value& section, Plan& plan) {
  SolverOptions& options = plan.solver;
  if (const Value* tolerance = section.find("tolerance")) {
    options.tolerance = read_tolerance(*tolerance);
  }
  if (const Value* scale = section.find("radial_scale")) {
    options.radial_scale = scale->as_positive();
  }
  if (const Value* angle = section.find("contour_angle")) {
    options.contour_angle = angle->as_real();
    if (std::abs(angle->number) >= 90) {
      angle->refuse(angle->text + " is out of range; give degrees between -90 and 90");
    }
  }
  if (const Value* solver = section.find("linear_solver")) {
    constexpr std::array solvers{LinearSolver::iterative, LinearSolver::qr,
                                 LinearSolver::pseudo_inverse};
    options.linear_solver =
        solvers.at(solver->as_one_of({"iterative", "qr", "pseudo_inverse"}, "solver", "solvers"));
  }
  if (const Value* split = section.find("parity_split")) {
    options.parity_split = split->as_boolean();
  }
  if (const Value* powers = section.find("extra_horizon_powers")) {
    options.extra_horizon_powers = read_powers(*powers, plan);
  }
  if (const Value* powers = section.find("extra_infinity_powers")) {
    options.extra_infinity_powers = read_powers(*powers, plan);
  }
  read_resolution(section, plan);
}

}  // namespace carillon
