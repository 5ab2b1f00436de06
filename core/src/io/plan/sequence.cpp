#include "plan/sequence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "carillon/plan/read_plan.hpp"
#include "plan/keys.hpp"

namespace carillon {
namespace {

/// A range reaches its end if it comes within this fraction of a step.
constexpr double end_slack = 1e-6;

/// The decimal number that `from + i * step` means, if rounding is all that parts them. Thus three
/// steps of 0.1 give the same double as typing 0.3.
double tidied(double value, double scale) {
  const double noise = 4 * std::numeric_limits<double>::epsilon() * scale;
  double power = 1;
  for (int decimals = 0; decimals <= 22 && power * scale < 1e13; ++decimals, power *= 10) {
    const double decimal = std::round(value * power) / power;
    if (std::abs(decimal - value) <= noise) {
      return decimal + 0.0;
    }
  }
  return value;
}

struct Steps {
  double size = 0;
  std::size_t count = 0;
  bool reach_the_end = true;
};

Steps steps_of_size(const Value& step, double span) {
  const double size = step.as_real();
  if (size == 0) {
    step.refuse("a step of zero never reaches the end; give its size");
  }
  if (span / size < 0) {
    step.refuse(fmt::format("the step has the wrong sign to reach the end; write {}", -size));
  }
  const double count = std::floor(span / size + end_slack);
  if (count >= limits::grid_points) {
    step.refuse(fmt::format("the range has {:.6g} points, past the limit of {}; take a larger step",
                            count + 1, limits::grid_points));
  }
  return {size, static_cast<std::size_t>(count),
          span == 0 || (count > 0 && span / size - count <= end_slack)};
}

Steps read_steps(const Value& range, double span) {
  const Value* points = range.find("points");
  if (points == nullptr) {
    return steps_of_size(range.require("step", "0.1"), span);
  }
  if (range.find("step") != nullptr) {
    points->refuse("a range takes step or points, not both; remove one");
  }
  const int count = points->as_integer(2, limits::grid_points) - 1;
  return {span / count, static_cast<std::size_t>(count)};
}

std::vector<Value> read_range(const Value& range, std::vector<std::string>& warnings) {
  check_keys(range, {"from", "to", "step", "points"});
  const double from = range.require("from", "0.0").as_real();
  const double to = range.require("to", "0.9").as_real();
  if (!std::isfinite(to - from)) {
    range.refuse("the range is too wide; bring its ends closer");
  }
  const Steps steps = read_steps(range, to - from);

  std::vector<Value> numbers;
  for (std::size_t i = 0; i <= steps.count; ++i) {
    const double offset = static_cast<double>(i) * steps.size;
    double number = i == 0 ? from : tidied(from + offset, std::abs(from) + std::abs(offset));
    if (i == steps.count && steps.reach_the_end) {
      number = to;
    }
    // An end that --set has moved is the likelier cause of a refusal than the rest of the range.
    const Value& origin = i == 0 ? *range.find("from") : *range.find("to");
    numbers.push_back({.kind = Value::Kind::real,
                       .source = origin.source,
                       .line = origin.line,
                       .path = range.path,
                       .text = fmt::format("{}", number),
                       .number = number});
  }
  if (!steps.reach_the_end) {
    warnings.push_back(
        range.remark(fmt::format("steps of {} do not land on {}, so the range stops at {}",
                                 steps.size, to, numbers.back().text)));
  }
  return numbers;
}

/// Whether a list such as [0,1,2] is plainly one of whole numbers, typed without spaces.
bool is_tight_rising_list(const std::vector<Value>& list) {
  const auto breaks = [](const Value& before, const Value& after) {
    return !after.follows_bare_comma || !(before.number < after.number);
  };
  return list.size() > 2 && std::ranges::adjacent_find(list, breaks) == list.end();
}

void refuse_decimal_comma(const std::vector<Value>& list) {
  const auto one_number = [](const Value& before, const Value& after) {
    return before.kind == Value::Kind::integer && after.follows_bare_comma &&
           after.text.find_first_of("0123456789") == 0 && after.text.find('.') == std::string::npos;
  };
  const auto found = std::ranges::adjacent_find(list, one_number);
  if (found != list.end() && !is_tight_rising_list(list)) {
    found->refuse(fmt::format(
        "{0},{1} could hold a decimal comma; write {0}.{1} for one number, or \"{0}, {1}\" with a "
        "space for two",
        found->text, std::next(found)->text));
  }
}

}  // namespace

std::vector<Value> read_sequence(const Value& value, std::vector<std::string>& warnings) {
  return value.kind == Value::Kind::table ? read_range(value, warnings) : value.one_or_many();
}

std::vector<Value> read_real_sequence(const Value& value, std::vector<std::string>& warnings) {
  std::vector<Value> numbers = read_sequence(value, warnings);
  refuse_decimal_comma(numbers);
  return numbers;
}

}  // namespace carillon
