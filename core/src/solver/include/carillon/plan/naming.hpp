// How messages name a mode and a point of the parameter grid.
#pragma once

#include <string>

#include "carillon/interface/description.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

/// `point` with the defaults of any last choices that it lacks: a theory may gain those, and
/// programs written before then still hold.
[[nodiscard]] ParameterValues completed(const Description& description, ParameterValues point);

/// A value as a user would type it: a choice by its name, a number with all its digits.
[[nodiscard]] std::string value_name(const Parameter& parameter, double value);

/// "a = 0.7, b = 0.1". The first parameter is always named, the others if they are not at their
/// default.
[[nodiscard]] std::string point_name(const Description& description, const ParameterValues& point);

/// "(l, m, n) = (2, 2, 0) FAMILY", with the kind unless that is quasinormal.
[[nodiscard]] std::string mode_name(const ModeLabel& label);
/// The same from "(2, 2, 0)" on.
[[nodiscard]] std::string short_name(const ModeLabel& label);

/// The event on one line, as --trace prints it.
[[nodiscard]] std::string trace_line(const Description& description, const TraceEvent& event);

/// The values that a parameter accepts: "-1 < a < 1", "b >= 0" or "one of: x, y".
[[nodiscard]] std::string accepted_values(const Parameter& parameter);

}  // namespace carillon
