// One reader for each section of the input. Each takes a table whose keys have been checked, and
// may use the parts of the plan that the readers above it have filled.
#pragma once

#include <vector>

#include "carillon/plan/read_plan.hpp"
#include "plan/value.hpp"

namespace carillon {

void read_parameters(const Value& section, Plan& plan);
void read_modes(const Value& section, Plan& plan);
void read_spectrum(const Value& section, Plan& plan);
void read_solver(const Value& section, Plan& plan);
void read_shift(const Value& section, Plan& plan);
void read_units(const Value& section, Plan& plan);
void read_fit(const Value& section, Plan& plan);
void read_fields(const Value& section, Plan& plan);
void read_diagnostics(const Value& section, Plan& plan);

/// Once every section is read: warns of each key of [solver] that will not be followed.
void warn_of_unused_keys(const Value& solver, Purpose purpose, Plan& plan);

/// An absolute tolerance, between 0 and 1.
[[nodiscard]] double read_tolerance(const Value& value);

/// One family or a list of them.
[[nodiscard]] std::vector<Family> read_families(const Value& value, const Description& description);

}  // namespace carillon
