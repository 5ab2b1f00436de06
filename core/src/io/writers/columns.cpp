#include "writers/columns.hpp"

#include <fmt/format.h>

#include "carillon/plan/naming.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "carillon/writers/units.hpp"

namespace carillon {

std::string_view status_name(Status status) {
  if (status == Status::converged) {
    return "converged";
  }
  return status == Status::inaccurate ? "inaccurate" : "failed";
}

void declare(Sheet& sheet, const std::vector<std::string>& columns) {
  sheet.columns.insert(sheet.columns.end(), columns.begin(), columns.end());
}

void declare_parameters(Sheet& sheet, const Description& description) {
  for (const Parameter& parameter : description.parameters) {
    sheet.columns.push_back(parameter.name);
    if (!parameter.help.empty()) {
      sheet.conventions.push_back({parameter.name, parameter.help});
    }
  }
}

void fill_parameters(Row& row, const Description& description, const ParameterValues& point) {
  for (std::size_t k = 0; k < description.parameters.size(); ++k) {
    const Parameter& parameter = description.parameters[k];
    if (parameter.type == ParameterType::real) {
      row.emplace_back(point[k]);
    } else if (parameter.type == ParameterType::integer) {
      row.emplace_back(static_cast<std::int64_t>(point[k]));
    } else {
      row.emplace_back(value_name(parameter, point[k]));
    }
  }
}

void declare_frequency(Sheet& sheet) {
  declare(sheet, {"re_omega", "im_omega", "error"});
  sheet.conventions.push_back(
      {"re_omega", "M omega, with G = c = 1, for exp(-i omega t + i m phi)"});
  sheet.conventions.push_back({"im_omega", "damped modes have Im omega < 0"});
}

void fill_complex(Row& row, const std::optional<ComplexEstimate>& number) {
  if (!number) {
    row.resize(row.size() + 3);
    return;
  }
  row.emplace_back(Estimate{number->value.real(), number->error});
  row.emplace_back(Estimate{number->value.imag(), number->error});
  row.emplace_back(Bound{number->error});
}

void declare_units(Sheet& sheet, const Plan& plan) {
  if (plan.units) {
    declare(sheet, {"frequency_hz", "damping_time_s", "quality_factor"});
    sheet.conventions.push_back(
        {"frequency_hz",
         fmt::format("as observed, like damping_time_s, for {} solar masses at redshift {}",
                     plan.units->solar_masses, plan.units->redshift)});
  }
}

void fill_units(Row& row, const Plan& plan, const std::optional<ComplexEstimate>& omega) {
  if (!plan.units) {
    return;
  }
  if (!omega) {
    row.resize(row.size() + 3);
    return;
  }
  const Ringdown ringdown = in_physical_units(omega->value, omega->error, *plan.units);
  row.emplace_back(ringdown.frequency_hz);
  for (const std::optional<Estimate>& value : {ringdown.damping_time_s, ringdown.quality_factor}) {
    row.push_back(value ? Cell(*value) : Cell());
  }
}

void declare_outcome(Sheet& sheet) { declare(sheet, {"status", "message"}); }

void fill_outcome(Row& row, Status status, const std::string& message) {
  row.emplace_back(std::string(status_name(status)));
  row.emplace_back(message);
}

}  // namespace carillon
