#include "continuation/allowance.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/least_squares.hpp"

namespace carillon {
namespace {

/// Nine products of complex 2000 x 2000 matrices: some fifteen seconds on one core.
constexpr double usual_allowance = 5.5e11;
/// That is for the metric alone, in one parity. With more series in each multipole, the same
/// resolution costs more by the cube of their number.
constexpr double usual_series = 3;

}  // namespace

double allowance_for(const ModeProblem& problem, const Hole& hole) {
  const Sector sector = problem.sector(hole);
  const double series = static_cast<double>(sector.fields.size()) / (sector.split ? 2 : 1);
  return problem.options.effort * usual_allowance *
         std::pow(std::max(1.0, series / usual_series), 3);
}

double expected_work(const NewtonResult& known, int unknowns) {
  return known.work * factorisation_work(unknowns) / factorisation_work(known.record.unknowns);
}

}  // namespace carillon
