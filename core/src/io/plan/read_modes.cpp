// [[modes]]: the labels asked for. Each of l, m and n may be a list or a range.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <climits>

#include "carillon/plan/read_plan.hpp"
#include "plan/complex_value.hpp"
#include "plan/sections.hpp"
#include "plan/sequence.hpp"
#include "solve/refusals.hpp"

namespace carillon {
namespace {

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
  for (const Family& family : families) {
    value.refuse_if(l_refusal(description, family, l));
  }
  return l;
}

int read_m(const Value& value, int l) {
  const int m = value.as_integer(-INT_MAX, INT_MAX);
  value.refuse_if(m_refusal(l, m));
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
    value.refuse_if(n_refusal(n));
    overtones.push_back(n);
  }
  return overtones;
}

std::vector<ModeKind> read_kinds(const Value& entry) {
  const Value* given = entry.find("kind");
  if (given == nullptr) {
    return {ModeKind::quasinormal};
  }
  std::vector<ModeKind> kinds;
  for (const Value& name : given->one_or_many()) {
    const auto kind = static_cast<ModeKind>(
        name.as_one_of({kind_names.begin(), kind_names.end()}, "kind", "kinds"));
    if (std::ranges::count(kinds, kind) > 0) {
      name.refuse(fmt::format("\"{}\" is listed twice; remove one", kind_name(kind)));
    }
    kinds.push_back(kind);
  }
  return kinds;
}

std::optional<Complex> read_guess(const Value& entry, std::size_t labels, ModeKind kind) {
  const Value* given = entry.find("guess");
  if (given == nullptr) {
    return std::nullopt;
  }
  const Complex guess = read_complex(*given);
  if (labels > 1) {
    given->refuse("a guess is for one l, m and n, of one kind; give each its own [[modes]]");
  }
  given->refuse_if(guess_refusal(guess, kind));
  return guess;
}

void read_entry(const Value& entry, Plan& plan) {
  const Description& description = plan.theory->description();
  const std::vector<Value> ls = read_sequence(entry.require("l", "2"), plan.warnings);
  const std::vector<Value> ms = read_sequence(entry.require("m", "2"), plan.warnings);
  const std::vector<int> ns = read_overtones(entry, plan);
  const std::vector<Family> families = families_of(entry, description);
  const std::vector<ModeKind> kinds = read_kinds(entry);
  const std::size_t labels = ls.size() * ms.size() * ns.size() * kinds.size();
  const std::optional<Complex> guess = read_guess(entry, labels, kinds.front());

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
          for (const ModeKind kind : kinds) {
            plan.modes.push_back({{l, m, n, family.name, kind}, guess});
          }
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
