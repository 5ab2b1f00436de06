// Is any gauge freedom left? If so, a solution that is regular at both ends exists at any omega.
#include <fmt/format.h>

#include <algorithm>

#include "check/checks.hpp"
#include "soundness/patch.hpp"

namespace carillon::check {
namespace {

constexpr Resolution resolution{16, 0};
constexpr double free_below = 1e-9;

/// The highest multipole at which the gauge may differ from that of all higher ones.
int last_special_multipole(const std::vector<Field>& fields) {
  int l = 1;
  for (const Field& field : fields) {
    l = std::max({l, field.lowest_multipole - 1, field.constant_multipole});
  }
  return l;
}

std::vector<std::string> moved_fields(const std::vector<Field>& fields,
                                      const std::vector<double>& sizes) {
  std::vector<std::string> names;
  for (std::size_t k = 0; k < fields.size(); ++k) {
    if (sizes[k] > 1e-4) {
      names.push_back(fields[k].name);
    }
  }
  return names;
}

}  // namespace

Outcome gauge_fixing(const Specimen& specimen) {
  if (!specimen.at_origin()) {
    return skipped("it is checked at the origin, where the multipoles separate");
  }
  const int highest = last_special_multipole(specimen.fields()) + 1;
  for (int l = highest; l >= 0; --l) {
    for (const Family& family : specimen.theory().description().families) {
      const Patch whole{{-1, 1}, sector_of(specimen, {l, 0, 0, family.name})};
      const PatchSolution solution = solve_patch(specimen, whole, resolution, Wanted::any_field);
      if (solution.misfit < free_below) {
        return failed(fmt::format(
            "at l = {} the equations leave a free function in {}, so every omega solves them. {}",
            l, listed(moved_fields(specimen.fields(), solution.field_sizes)),
            l == highest ? "Fix the gauge by removing a field, or add the missing equation"
                         : "Raise the lowest_multipole of one of these fields"));
      }
    }
  }
  return passed(fmt::format("no freedom is left at l = 0 to {}", highest));
}

}  // namespace carillon::check
