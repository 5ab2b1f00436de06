// [solver]: the numerical settings, all optional.
#include <array>
#include <cstdlib>

#include "plan/sections.hpp"
#include "solve/refusals.hpp"

namespace carillon {
namespace {

std::vector<int> read_powers(const Value& value, const Plan& plan) {
  std::vector<int> powers;
  for (const Value& power : value.one_or_many()) {
    powers.push_back(power.as_integer(-limits::extra_power, limits::extra_power));
  }
  value.refuse_if(power_count_refusal(*plan.theory, plan.grid.back(), powers.size()));
  return powers;
}

std::vector<ModeLabel> labels_in(const Plan& plan) {
  std::vector<ModeLabel> labels;
  for (const ModeRequest& mode : plan.modes) {
    labels.push_back(mode.label);
  }
  if (plan.spectrum) {
    const int m = plan.spectrum->m;
    labels.push_back({.l = plan.spectrum->highest_l.value_or(std::abs(m)), .m = m});
  }
  return labels;
}

void read_resolution(const Value& section, Plan& plan) {
  SolverOptions& options = plan.solver;
  const Value* degree = section.find("radial_degree");
  if (degree != nullptr) {
    options.radial_degree = degree->as_integer(limits::lowest_radial_degree, limits::radial_degree);
  }
  if (const Value* width = section.find("angular_width")) {
    options.angular_width = width->as_integer(0, limits::angular_width);
  }
  if (degree != nullptr) {
    degree->refuse_if(size_refusal(*plan.theory, plan.grid.back(), labels_in(plan), options));
  }
}

}  // namespace

double read_tolerance(const Value& value) {
  const double tolerance = value.as_real();
  value.refuse_if(tolerance_refusal(tolerance, value.text));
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
    angle->refuse_if(angle_refusal(angle->number, angle->text));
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
  if (const Value* interpolate = section.find("interpolate")) {
    options.interpolate = interpolate->as_boolean();
  }
  if (const Value* effort = section.find("effort")) {
    options.effort = effort->as_positive();
  }
  read_resolution(section, plan);
}

}  // namespace carillon
