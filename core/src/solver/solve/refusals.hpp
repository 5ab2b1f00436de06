// The rules that a request must keep, for the input reader and the solver's callers alike.
//
// Each function returns why something is refused, with the cure, or nothing if it is accepted. The
// reader adds the file, line and key. `typed` is a number as the user wrote it.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "carillon/interface/theory.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

namespace limits {
/// With less there is no coefficient from which to judge the truncation.
inline constexpr int lowest_radial_degree = 2;
/// Above the light ring's frequency at the highest l. A search's memory grows with its area.
inline constexpr double frequency = l;
}  // namespace limits

[[nodiscard]] std::string finite_refusal(double value, std::string_view typed);
[[nodiscard]] std::string positive_refusal(double value, std::string_view typed);
[[nodiscard]] std::string bounds_refusal(double value, std::string_view typed, int lowest,
                                         int highest);
/// `singular` and `plural` say what the names are.
[[nodiscard]] std::string name_refusal(std::string_view name, const std::vector<std::string>& known,
                                       std::string_view singular, std::string_view plural);

[[nodiscard]] std::string range_refusal(const Parameter& parameter, double value,
                                        std::string_view typed);
/// The theory's own objection to values that are each in range.
[[nodiscard]] std::string objection_refusal(const Theory& theory, const ParameterValues& point);

[[nodiscard]] std::vector<std::string> family_names(const Description& description);
[[nodiscard]] std::string l_refusal(const Description& description, const Family& family, int l);
[[nodiscard]] std::string m_refusal(int l, int m);
[[nodiscard]] std::string n_refusal(int n);
[[nodiscard]] std::string guess_refusal(Complex guess, ModeKind kind);

[[nodiscard]] std::string tolerance_refusal(double tolerance, std::string_view typed);
[[nodiscard]] std::string angle_refusal(double degrees, std::string_view typed);
/// Of a list of extra powers, which has one entry or one for each field.
[[nodiscard]] std::string power_count_refusal(const Theory& theory, const ParameterValues& point,
                                              std::size_t count);
/// Of a fixed resolution that is too large for one of the labels. Only their l and m count.
[[nodiscard]] std::string size_refusal(const Theory& theory, const ParameterValues& point,
                                       std::span<const ModeLabel> labels,
                                       const SolverOptions& options);

/// The parameters that declare a leading power.
[[nodiscard]] std::vector<std::string> shifting_parameters(const Description& description);
[[nodiscard]] std::string shift_refusal(const Description& description, std::size_t parameter);
[[nodiscard]] std::string shifted_kind_refusal(ModeKind kind);

/// Of one side of a spectrum's rectangle, with its ends in either order.
[[nodiscard]] std::string interval_refusal(double from, double to);
/// The least `highest_l` that leaves a search anything to find.
[[nodiscard]] int least_highest_l(const Description& description, const SpectrumRequest& request);

}  // namespace carillon
