#include "writers/columns.hpp"

#include <fmt/format.h>

#include <algorithm>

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

void declare_added(Sheet& sheet, std::string column, bool shown) {
  while (std::ranges::count(sheet.columns, column) > 0) {
    column += '_';
  }
  if (!shown) {
    sheet.unshown.push_back(column);
  }
  sheet.columns.push_back(std::move(column));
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
  const ParameterValues whole = completed(description, point);
  for (std::size_t k = 0; k < description.parameters.size(); ++k) {
    const Parameter& parameter = description.parameters[k];
    if (parameter.type == ParameterType::real) {
      row.emplace_back(whole[k]);
    } else if (parameter.type == ParameterType::integer) {
      row.emplace_back(static_cast<std::int64_t>(whole[k]));
    } else {
      row.emplace_back(value_name(parameter, whole[k]));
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
  row.emplace_back(Estimate{number->value.imag(), number->im_error.value_or(number->error)});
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
  const Ringdown decay =
      in_physical_units(omega->value, omega->im_error.value_or(omega->error), *plan.units);
  row.emplace_back(ringdown.frequency_hz);
  for (const std::optional<Estimate>& value : {decay.damping_time_s, decay.quality_factor}) {
    row.push_back(value ? Cell(*value) : Cell());
  }
}

void declare_kind(Sheet& sheet, bool any_other_kind, bool any_im_error) {
  declare_added(sheet, "kind", any_other_kind);
  if (any_other_kind) {
    sheet.conventions.push_back(
        {sheet.columns.back(),
         "a mirror mode has Re omega < 0; a bound state decays at infinity, and its n counts from "
         "the most tightly bound"});
  }
  declare_added(sheet, "im_error", any_im_error);
}

void fill_kind(Row& row, std::optional<ModeKind> kind,
               const std::optional<ComplexEstimate>& omega) {
  row.push_back(kind ? Cell(std::string(kind_name(*kind))) : Cell());
  row.push_back(omega ? Cell(Bound{omega->im_error.value_or(omega->error)}) : Cell());
}

void declare_outcome(Sheet& sheet) { declare(sheet, {"status", "message"}); }

void fill_outcome(Row& row, Status status, const std::string& message) {
  row.emplace_back(std::string(status_name(status)));
  row.emplace_back(message);
}

}  // namespace carillon
