// The groups of columns that the results of several commands share. Each has one function that
// declares it on a sheet, with its conventions, and one that fills it in a row.
#pragma once

#include <optional>
#include <string>

#include "carillon/plan/plan.hpp"
#include "carillon/results/results.hpp"
#include "carillon/writers/sheet.hpp"

namespace carillon {

void declare(Sheet& sheet, const std::vector<std::string>& columns);

/// For a column that release 1 lacks, and whose name a plugin may therefore use for a parameter.
/// It then gains an underscore. Declare it after the parameters.
void declare_added(Sheet& sheet, std::string column, bool shown);

void declare_parameters(Sheet& sheet, const Description& description);
void fill_parameters(Row& row, const Description& description, const ParameterValues& point);

/// A complex number and a bound on its error.
struct ComplexEstimate {
  Complex value;
  double error = 0;
  /// Of the imaginary part alone.
  std::optional<double> im_error{};
};

void declare_frequency(Sheet& sheet);
/// Three cells: the two parts and the error.
void fill_complex(Row& row, const std::optional<ComplexEstimate>& number);

/// These two add nothing without [units].
void declare_units(Sheet& sheet, const Plan& plan);
void fill_units(Row& row, const Plan& plan, const std::optional<ComplexEstimate>& omega);

/// `kind` and `im_error`. Tables show each only if some row has something to say there.
void declare_kind(Sheet& sheet, bool any_other_kind, bool any_im_error);
void fill_kind(Row& row, std::optional<ModeKind> kind, const std::optional<ComplexEstimate>& omega);

void declare_outcome(Sheet& sheet);
void fill_outcome(Row& row, Status status, const std::string& message);

}  // namespace carillon
