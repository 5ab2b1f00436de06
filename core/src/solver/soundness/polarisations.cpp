#include "soundness/polarisations.hpp"

#include <algorithm>

#include "soundness/patch.hpp"

namespace carillon {
namespace {

/// On this stretch an ingoing wave fits to 1e-10 or better, and anything else to 1e-2 at best.
constexpr check::Stretch near_horizon{0.9, 1};
constexpr double largest_misfit = 1e-6;
int degree_for(int l) { return 10 + l / 2; }

}  // namespace

int polarisations(const Theory& theory, const ModeLabel& label, const ParameterValues& origin) {
  const check::Specimen specimen(theory, origin);
  Sector sector = check::sector_of(specimen, label);
  sector.gauge = specimen.fields();
  for (Field& field : sector.gauge) {
    field.lowest_multipole = field.family == label.family ? field.lowest_multipole : label.l + 1;
  }
  const std::vector<double> misfits =
      check::all_misfits(specimen, {near_horizon, std::move(sector)}, {degree_for(label.l), 0});
  return std::max(1, static_cast<int>(std::ranges::count_if(
                         misfits, [](double misfit) { return misfit < largest_misfit; })));
}

}  // namespace carillon
