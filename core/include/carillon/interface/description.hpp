// What a theory declares about itself. Input checks, help text and output columns follow from it.
#pragma once

#include <limits>
#include <string>
#include <vector>

namespace carillon {

enum class ParameterType {
  real,     ///< Modes are continued along it.
  integer,  ///< Selects a variant of the theory; never continued.
  choice,   ///< One of `choices`, held as its index; never continued.
};

struct Range {
  double lowest = -std::numeric_limits<double>::infinity();
  double highest = std::numeric_limits<double>::infinity();
  bool open = false;  ///< Whether the two ends are excluded.

  [[nodiscard]] bool contains(double value) const {
    return open ? lowest < value && value < highest : lowest <= value && value <= highest;
  }
};

struct Parameter {
  std::string name{};
  std::string help{};
  ParameterType type = ParameterType::real;
  double default_value = 0;
  Range range{};
  std::vector<std::string> choices{};
  /// The value on the spherical hole where modes get their labels.
  double origin = 0;
  /// p such that frequencies move as (value - origin)^p. Zero: the parameter has no shift.
  int leading_power = 0;
};

/// A kind of mode, named after the fields that carry it at the origin of the parameters.
struct Family {
  std::string name{};
  std::string help{};
  int lowest_l = 0;
  /// Whether a mode that names no family is computed in this one.
  bool by_default = false;
};

struct Description {
  std::string name{};
  std::string summary{};
  /// The first real parameter is switched on last, so declare the rotation first.
  std::vector<Parameter> parameters{};
  std::vector<Family> families{};
  /// The names of BackgroundMetric::quantities(), in order.
  std::vector<std::string> quantities{};
};

/// One value for each of Description::parameters, in order.
using ParameterValues = std::vector<double>;

}  // namespace carillon
