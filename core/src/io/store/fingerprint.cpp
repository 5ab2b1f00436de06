// The structured bindings stop compiling when a request gains a member, so that no setting is
// overlooked. After a release, count a new member only when it is set: older folders then resume.
#include "carillon/store/fingerprint.hpp"

#include <string>

#include "store/bytes.hpp"
#include "store/file.hpp"

namespace carillon {

void members(ByteWriter& writer, const ModeRequest& mode) {
  const auto& [label, guess] = mode;
  const auto& [l, m, n, family, kind] = label;
  writer(l, m, n, family, guess);
  if (kind != ModeKind::quasinormal) {
    writer(std::string(kind_name(kind)));
  }
}

void members(ByteWriter& writer, const SolverOptions& solver) {
  const auto& [tolerance, radial_degree, angular_width, radial_scale, contour_angle, linear_solver,
               parity_split, extra_horizon_powers, extra_infinity_powers, trace, interpolate,
               effort] = solver;
  writer(tolerance, radial_degree, angular_width, radial_scale, contour_angle, linear_solver,
         parity_split, extra_horizon_powers, extra_infinity_powers);
  if (!interpolate || effort != 1) {
    writer(interpolate, effort);
  }
}

void members(ByteWriter& writer, const ShiftRequest& shift) {
  const auto& [parameter, tolerance] = shift;
  writer(std::uint64_t{parameter}, tolerance);
}

void members(ByteWriter& writer, const SpectrumRequest& spectrum) {
  const auto& [m, lowest, highest, families, highest_l] = spectrum;
  writer(m, lowest, highest, families, highest_l);
}

void members(ByteWriter& writer, const PhysicalUnits& units) {
  const auto& [solar_masses, redshift] = units;
  writer(solar_masses, redshift);
}

void members(ByteWriter& writer, const FitRequest& fit) {
  const auto& [parameter, degree] = fit;
  writer(std::uint64_t{parameter}, degree);
}

void members(ByteWriter& writer, const FieldRequest& fields) {
  const auto& [r, from_horizon, chi] = fields;
  writer(r, from_horizon, chi);
}

void members(ByteWriter& writer, const DiagnosticsRequest& diagnostics) {
  const auto& [map_width, map_points, orders, start_offset, rank] = diagnostics;
  writer(map_width, map_points, orders, start_offset, rank);
}

namespace {

// A theory file is part of the problem, so no edit of it resumes. It counts as it was read.
std::uint64_t problem_of(const Plan& plan, std::string_view command,
                         const std::vector<ParameterValues>& grid) {
  return checksum(to_bytes(std::string(command), plan.theory->description().name + plan.theory_text,
                           grid, plan.modes, plan.solver, plan.shift, plan.spectrum));
}

}  // namespace

bool is_earlier_problem(const Plan& plan, std::string_view command, std::uint64_t problem) {
  const std::vector<Parameter>& parameters = plan.theory->description().parameters;
  std::vector<ParameterValues> grid = plan.grid;
  for (auto last = parameters.rbegin(); last != parameters.rend(); ++last) {
    for (ParameterValues& point : grid) {
      if (last->type != ParameterType::choice || point.back() != last->default_value) {
        return false;
      }
      point.pop_back();
    }
    if (problem_of(plan, command, grid) == problem) {
      return true;
    }
  }
  return false;
}

std::uint64_t Fingerprint::row_key() const { return checksum(to_bytes(plugin, problem)); }

Fingerprint fingerprint_of(const Plan& plan, std::string_view command) {
  Fingerprint fingerprint;
  if (!plan.reader_path.empty()) {
    fingerprint.plugin = checksum(File(plan.reader_path, File::Access::read).read_all());
  } else if (!plan.plugin_path.empty()) {
    fingerprint.plugin = checksum(File(plan.plugin_path, File::Access::read).read_all());
  }
  fingerprint.problem = problem_of(plan, command, plan.grid);
  fingerprint.outputs = checksum(to_bytes(plan.units, plan.fit, plan.fields, plan.diagnostics));
  return fingerprint;
}

}  // namespace carillon
