// [spectrum]: the rectangle of the complex plane to search.
#include <algorithm>
#include <utility>

#include "plan/keys.hpp"
#include "plan/sections.hpp"
#include "solve/refusals.hpp"

namespace carillon {
namespace {

/// The lower end, then the upper, in whichever order they were typed.
std::pair<double, double> read_interval(const Value& value) {
  double from = 0;
  double to = 0;
  if (value.kind == Value::Kind::table) {
    check_keys(value, {"from", "to"});
    from = value.require("from", "0.3").as_real();
    to = value.require("to", "0.9").as_real();
  } else if (value.kind == Value::Kind::list && value.items.size() == 2) {
    from = value.items[0].as_real();
    to = value.items[1].as_real();
  } else {
    value.refuse_type("two ends, as in [0.3, 0.9] or { from = 0.3, to = 0.9 }");
  }
  value.refuse_if(interval_refusal(from, to));
  return {std::min(from, to), std::max(from, to)};
}

}  // namespace

void read_spectrum(const Value& section, Plan& plan) {
  const Description& description = plan.theory->description();
  const int m = section.require("m", "2").as_integer(-limits::l, limits::l);
  const auto [left, right] = read_interval(section.require("re_omega", "[0.3, 0.9]"));
  const auto [bottom, top] = read_interval(section.require("im_omega", "[-0.3, 0.0]"));
  SpectrumRequest request{.m = m, .lowest = {left, bottom}, .highest = {right, top}};

  if (const Value* named = section.find("family")) {
    for (const Family& family : read_families(*named, description)) {
      request.families.push_back(family.name);
    }
  }
  if (const Value* highest = section.find("highest_l")) {
    request.highest_l = highest->as_integer(least_highest_l(description, request), limits::l);
  }
  plan.spectrum = std::move(request);
}

}  // namespace carillon
