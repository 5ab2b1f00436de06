// [[modes]]: the labels asked for. Each of l, m and n may be a list or a range.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <climits>
#include <cstdlib>

#include "carillon/plan/read_plan.hpp"
#include "plan/complex_value.hpp"
#include "plan/sections.hpp"
#include "plan/sequence.hpp"

namespace carillon {
namespace {

std::vector<std::string> family_names(const Description& description, int l = INT_MAX) {
  std::vector<std::string> names;
  for (const Family& family : description.families) {
    if (family.lowest_l <= l) {
      names.push_back(family.name);
    }
  }
  return names;
}

std::vector<Family> families_of(const Value& entry, const Description& description) {
  if (const Value* named = entry.find("family")) {
    return read_families(*named, description);
  }
  std::vector<Family> families = description.families;
  std::erase_if(families, [](const Family& family) { return !family.by_default; });
  if (families.empty()) {
    entry.refuse(fmt::format("{} has no default family; add the key \"family\", with one of: {}",
                             description.name, fmt::join(family_names(description), ", ")));
  }
  return families;
}

int read_l(const Value& value, const std::vector<Family>& families,
           const Description& description) {
  const int l = value.as_integer(INT_MIN, INT_MAX);
  if (l > limits::l) {
    value.refuse(fmt::format("l = {} is past the limit; keep to l <= {}", l, limits::l));
  }
  for (const Family& family : families) {
    if (l < family.lowest_l) {
      const std::vector<std::string> others = family_names(description, l);
      value.refuse(fmt::format(
          "the family \"{}\" has no mode with l = {}; keep to l >= {}{}{}", family.name, l,
          family.lowest_l,
          others.empty() ? "" : ", or set family to one of: ", fmt::join(others, ", ")));
    }
  }
  return l;
}

int read_m(const Value& value, int l) {
  const int m = value.as_integer(-INT_MAX, INT_MAX);
  if (std::abs(m) > l) {
    value.refuse(fmt::format("m = {} has no mode with l = {}; keep to |m| <= l", m, l));
  }
  return m;
}

std::vector<int> read_overtones(const Value& entry, Plan& plan) {
  const Value* given = entry.find("n");
  if (given == nullptr) {
    return {0};
  }
  std::vector<int> overtones;
  for (const Value& value : read_sequence(*given, plan.warnings)) {
    const int n = value.as_integer(INT_MIN, INT_MAX);
    if (n < 0) {
      value.refuse(
          fmt::format("n = {} is negative; keep to n >= 0, where 0 is the fundamental", n));
    }
    if (n > limits::n) {
      value.refuse(fmt::format("n = {} is past the limit; keep to n <= {}", n, limits::n));
    }
    overtones.push_back(n);
  }
  return overtones;
}

std::optional<Complex> read_guess(const Value& entry, std::size_t labels) {
  const Value* given = entry.find("guess");
  if (given == nullptr) {
    return std::nullopt;
  }
  const Complex guess = read_complex(*given);
  if (labels > 1) {
    given->refuse("a guess is for one l, m and n; give each its own [[modes]]");
  }
  if (guess.real() < 0) {
    given->refuse("modes are listed with Re omega > 0; change the sign of Re omega, and that of m");
  }
  return guess;
}

void read_entry(const Value& entry, Plan& plan) {
  const Description& description = plan.theory->description();
  const std::vector<Value> ls = read_sequence(entry.require("l", "2"), plan.warnings);
  const std::vector<Value> ms = read_sequence(entry.require("m", "2"), plan.warnings);
  const std::vector<int> ns = read_overtones(entry, plan);
  const std::vector<Family> families = families_of(entry, description);
  const std::size_t labels = ls.size() * ms.size() * ns.size();
  const std::optional<Complex> guess = read_guess(entry, labels);

  const double modes = static_cast<double>(labels) * families.size() + plan.modes.size();
  if (modes * plan.grid.size() > limits::rows) {
    entry.refuse(
        fmt::format("{} modes at {} points make more rows than the limit of {}; split the run",
                    modes, plan.grid.size(), limits::rows));
  }
  for (const Value& l_value : ls) {
    const int l = read_l(l_value, families, description);
    for (const Value& m_value : ms) {
      const int m = read_m(m_value, l);
      for (const int n : ns) {
        for (const Family& family : families) {
          plan.modes.push_back({{l, m, n, family.name}, guess});
        }
      }
    }
  }
}

}  // namespace

std::vector<Family> read_families(const Value& value, const Description& description) {
  const std::vector<std::string> names = family_names(description);
  std::vector<Family> families;
  for (const Value& name : value.one_or_many()) {
    const Family& family = description.families[name.as_one_of(names, "family", "families")];
    if (std::ranges::find(families, family.name, &Family::name) != families.end()) {
      name.refuse(fmt::format("\"{}\" is listed twice; remove one", family.name));
    }
    families.push_back(family);
  }
  return families;
}

void read_modes(const Value& section, Plan& plan) {
  for (const Value& entry : section.one_or_many()) {
    read_entry(entry, plan);
  }
}

}  // namespace carillon
