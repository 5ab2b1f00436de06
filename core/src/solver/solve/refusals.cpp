#include "solve/refusals.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "carillon/plan/naming.hpp"
#include "text/nearest_name.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

/// In degrees. At a right angle the contour never leaves the horizon's radius.
constexpr double steepest_contour = 90;
constexpr double gigabytes_per_entry = sizeof(Complex) * 1e-9;

struct FieldLayout {
  std::vector<Field> fields;
  bool has_parity = false;
};

/// Unset if the plugin fails. The solver then meets the same failure, and fails the rows with it.
std::optional<FieldLayout> field_layout(const Theory& theory, const ParameterValues& point) {
  try {
    const std::unique_ptr<Model> model = theory.model(point);
    if (model) {
      return FieldLayout{model->field_set().fields(), model->field_set().has_equatorial_parity()};
    }
  } catch (...) {
    return std::nullopt;
  }
  return std::nullopt;
}

/// The multipoles, summed over the fields, in the basis for one l and m.
int multipoles(const FieldLayout& layout, const ModeLabel& label, int width, bool parity_split) {
  int count = 0;
  for (const Field& field : layout.fields) {
    const int lowest = std::max({label.l - width, std::abs(label.m), field.lowest_multipole});
    count += std::max(0, label.l + width + 1 - lowest);
  }
  return parity_split && layout.has_parity ? count / 2 : count;
}

std::string objection_to(const Theory& theory, const ParameterValues& point) {
  try {
    return theory.objection(point);
  } catch (const std::exception& error) {
    return fmt::format("its check of the parameters failed ({})", error.what());
  } catch (...) {
    return "its check of the parameters failed";
  }
}

}  // namespace

std::string finite_refusal(double value, std::string_view typed) {
  return std::isfinite(value) ? "" : fmt::format("{} is not a finite number; give one", typed);
}

std::string positive_refusal(double value, std::string_view typed) {
  return value <= 0 ? fmt::format("{} is out of range; it must be above 0", typed)
                    : finite_refusal(value, typed);
}

std::string bounds_refusal(double value, std::string_view typed, int lowest, int highest) {
  return lowest <= value && value <= highest
             ? ""
             : fmt::format("{} is out of range; the limits are {} and {}", typed, lowest, highest);
}

std::string name_refusal(std::string_view name, const std::vector<std::string>& known,
                         std::string_view singular, std::string_view plural) {
  if (std::ranges::find(known, name) != known.end()) {
    return {};
  }
  return fmt::format("unknown {} \"{}\"; {}", singular, excerpt(name),
                     suggestion(name, known, plural));
}

std::string range_refusal(const Parameter& parameter, double value, std::string_view typed) {
  if (!std::isfinite(value)) {
    return finite_refusal(value, typed);
  }
  if (parameter.type != ParameterType::real && value != std::round(value)) {
    return fmt::format("expected an integer, but found the number {}", typed);
  }
  if (parameter.type == ParameterType::choice) {
    return value >= 0 && value < static_cast<double>(parameter.choices.size())
               ? ""
               : fmt::format("{} is out of range; give the index, from 0, of {}", typed,
                             accepted_values(parameter));
  }
  return parameter.range.contains(value)
             ? ""
             : fmt::format("{} is out of range; keep to {}", typed, accepted_values(parameter));
}

std::string objection_refusal(const Theory& theory, const ParameterValues& point) {
  const std::string objection = objection_to(theory, point);
  if (objection.empty()) {
    return {};
  }
  const Description& description = theory.description();
  return fmt::format("{} refuses {}: {}", description.name, point_name(description, point),
                     objection);
}

std::vector<std::string> family_names(const Description& description) {
  std::vector<std::string> names;
  names.reserve(description.families.size());
  for (const Family& family : description.families) {
    names.push_back(family.name);
  }
  return names;
}

std::string l_refusal(const Description& description, const Family& family, int l) {
  if (l > limits::l) {
    return fmt::format("l = {} is past the limit; keep to l <= {}", l, limits::l);
  }
  if (l >= family.lowest_l) {
    return {};
  }
  std::vector<std::string> others;
  for (const Family& other : description.families) {
    if (other.lowest_l <= l) {
      others.push_back(other.name);
    }
  }
  return fmt::format("the family \"{}\" has no mode with l = {}; keep to l >= {}{}{}", family.name,
                     l, family.lowest_l,
                     others.empty() ? "" : ", or set family to one of: ", fmt::join(others, ", "));
}

std::string m_refusal(int l, int m) {
  return m <= l && m >= -l ? ""
                           : fmt::format("m = {} has no mode with l = {}; keep to |m| <= l", m, l);
}

std::string n_refusal(int n) {
  if (n < 0) {
    return fmt::format("n = {} is negative; keep to n >= 0, where 0 is the fundamental", n);
  }
  return n > limits::n ? fmt::format("n = {} is past the limit; keep to n <= {}", n, limits::n)
                       : "";
}

std::string guess_refusal(Complex guess, ModeKind kind) {
  if (!std::isfinite(guess.real()) || !std::isfinite(guess.imag())) {
    return finite_refusal(std::abs(guess), fmt::format("{}{:+}i", guess.real(), guess.imag()));
  }
  if (kind == ModeKind::mirror) {
    return guess.real() > 0 ? "a mirror mode has Re omega < 0; change the sign of Re omega" : "";
  }
  return guess.real() < 0 ? "modes are listed with Re omega > 0; change the sign of Re omega, and "
                            "that of m, or set kind = \"mirror\""
                          : "";
}

std::string tolerance_refusal(double tolerance, std::string_view typed) {
  return tolerance > 0 && tolerance < 1
             ? ""
             : fmt::format("{} is out of range; a tolerance lies between 0 and 1, as 1e-8 does",
                           typed);
}

std::string angle_refusal(double degrees, std::string_view typed) {
  return std::abs(degrees) < steepest_contour
             ? ""
             : fmt::format("{0} is out of range; give degrees between -{1} and {1}", typed,
                           steepest_contour);
}

std::string power_count_refusal(const Theory& theory, const ParameterValues& point,
                                std::size_t count) {
  const std::optional<FieldLayout> layout = count > 1 ? field_layout(theory, point) : std::nullopt;
  if (!layout || layout->fields.size() == count) {
    return {};
  }
  std::vector<std::string> names;
  for (const Field& field : layout->fields) {
    names.push_back(field.name);
  }
  return fmt::format("there are {} numbers; give one, or one for each of the {} fields: {}", count,
                     names.size(), fmt::join(names, ", "));
}

std::string size_refusal(const Theory& theory, const ParameterValues& point,
                         std::span<const ModeLabel> labels, const SolverOptions& options) {
  // With either left free, the solver keeps within the limit by itself.
  if (!options.radial_degree || !options.angular_width) {
    return {};
  }
  const std::optional<FieldLayout> layout = field_layout(theory, point);
  if (!layout) {
    return {};
  }
  int most = 0;
  for (const ModeLabel& label : labels) {
    most = std::max(most, multipoles(*layout, label, *options.angular_width, options.parity_split));
  }
  const int unknowns = most * (*options.radial_degree + 1);
  if (unknowns <= limits::unknowns) {
    return {};
  }
  return fmt::format(
      "this resolution has {} unknowns, past the limit of {}: its matrix would take {:.1f} GB of "
      "memory; lower radial_degree or angular_width, or give only a tolerance",
      unknowns, limits::unknowns, gigabytes_per_entry * unknowns * unknowns);
}

std::vector<std::string> shifting_parameters(const Description& description) {
  std::vector<std::string> names;
  for (const Parameter& parameter : description.parameters) {
    if (parameter.leading_power > 0) {
      names.push_back(parameter.name);
    }
  }
  return names;
}

std::string shift_refusal(const Description& description, std::size_t parameter) {
  const std::vector<std::string> shifting = shifting_parameters(description);
  if (shifting.empty()) {
    return fmt::format("no parameter of {} has a shift; remove [shift]", description.name);
  }
  if (parameter >= description.parameters.size()) {
    return fmt::format("there is no parameter with index {}; name one of: {}", parameter,
                       fmt::join(shifting, ", "));
  }
  const Parameter& named = description.parameters[parameter];
  return named.leading_power > 0 ? ""
                                 : fmt::format("\"{}\" has no shift; name one of: {}", named.name,
                                               fmt::join(shifting, ", "));
}

std::string shifted_kind_refusal(ModeKind kind) {
  return kind == ModeKind::bound ? "a bound state has no shift; remove [shift], and sweep the "
                                   "parameter instead"
                                 : "";
}

std::string interval_refusal(double from, double to) {
  for (const double end : {from, to}) {
    if (!std::isfinite(end)) {
      return finite_refusal(end, fmt::format("{}", end));
    }
    if (std::abs(end) > limits::frequency) {
      return fmt::format(
          "this reaches past the limit of {}; give M omega, which is about 0.4 for l = 2, and not "
          "Hz",
          limits::frequency);
    }
  }
  return from == to ? "the two ends are equal; widen the interval" : "";
}

int least_highest_l(const Description& description, const SpectrumRequest& request) {
  int lowest = std::numeric_limits<int>::max();
  for (const Family& family : description.families) {
    if (request.families.empty() || std::ranges::count(request.families, family.name) > 0) {
      lowest = std::min(lowest, family.lowest_l);
    }
  }
  return std::max(lowest, std::abs(request.m));
}

}  // namespace carillon
