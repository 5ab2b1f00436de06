#include "shift/degeneracy.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algebra/dense.hpp"
#include "continuation/error_model.hpp"

namespace carillon {
namespace {

/// Two frequencies are one if they differ by less than this many times their errors.
constexpr double errors_apart = 10;
/// The search for a twin starts on it, so it gives up after this many steps, or label radii.
constexpr int most_steps = 4;
constexpr double reach_in_radii = 0.05;
/// Shares that differ by less are equal. It is far above the error of a rough solve at rest.
constexpr double equal_shares = 5e-3;
/// A mixture has become another if it holds this many times more of that one than of any other.
constexpr double clear_majority = 2;

/// A constant in multipole l of each of the family's fields, from which one solve gives its mode.
ContourSeries any_start(const FieldSet& field_set, const ModeLabel& label, const Contour& contour) {
  ContourSeries start{contour, {}};
  const std::vector<Field>& fields = field_set.fields();
  for (int k = 0; k < std::ssize(fields); ++k) {
    if (fields[k].family == label.family) {
      start.series.push_back({k, label.l, {1.0}});
    }
  }
  return start;
}

std::optional<NewtonResult> twin_in(const ModeProblem& other, const ModeState& mode, double error) {
  const NewtonResult& known = mode.solution;
  const Contour& contour = known.expansion.contour;
  const NewtonResult found =
      solve_by_newton(other.system(mode.hole, known.record.resolution, contour, known.omega),
                      {known.omega, any_start(mode.hole.model->field_set(), other.label, contour)},
                      {.precision = error,
                       .reach = reach_in_radii * label_radius(mode.hole),
                       .most_steps = most_steps});
  if (!found.converged) {
    return std::nullopt;
  }
  const double own_error = forecast_error(found, other.label.l).total() + rounding_error(found);
  const double apart = std::abs(found.omega - known.omega);
  // A solve that leaves much open is no root at all.
  return apart < errors_apart * (error + own_error) &&
                 found.residual * found.sensitivity < reach_in_radii * label_radius(mode.hole)
             ? std::optional(found)
             : std::nullopt;
}

Matrix inverse_of(const Matrix& square) {
  return solve_square(square, Matrix::Identity(square.rows(), square.cols()));
}

}  // namespace

Degeneracy degeneracy_of(const Description& description, const ModeProblem& problem,
                         const ModeState& mode, double error, const Hole& coupled) {
  Degeneracy all{{{mode.solution.omega, mode.solution.expansion}}, {problem.label.family}};
  const FieldSet& field_set = coupled.model->field_set();
  const Layout reached = mode_layout(field_set, problem.sector(coupled), {});
  for (const Family& family : description.families) {
    const auto carries = [&](const Series& series) {
      return field_set.fields()[series.field].family == family.name;
    };
    if (family.name == problem.label.family || family.lowest_l > problem.label.l ||
        std::ranges::none_of(reached.series(), carries)) {
      continue;
    }
    ModeProblem other = problem;
    other.label.family = family.name;
    const std::optional<NewtonResult> twin = twin_in(other, mode, error);
    const auto is_same = [&](const Eigenpair& known) {
      return problem.misalignment(known.expansion, twin->expansion) < same_mode_misalignment;
    };
    if (twin && std::ranges::none_of(all.modes, is_same)) {
      all.modes.push_back(*twin);
      all.families.push_back(family.name);
    }
  }
  return all;
}

Mixtures::Mixtures(const Matrix& matrix, std::vector<Eigenpair> unmixed)
    : modes(std::move(unmixed)) {
  EigenPairs pairs = eigenpairs(matrix);
  shifts = std::move(pairs.values);
  amounts = std::move(pairs.vectors);
}

// A share is an amount times the like element of the inverse, which no normalisation changes.
Eigen::Index labelled_mixture(const Description& description, const Mixtures& mixtures,
                              const std::vector<std::string>& families) {
  const Eigen::VectorXd shares = mixtures.amounts.row(0)
                                     .transpose()
                                     .cwiseProduct(inverse_of(mixtures.amounts).col(0))
                                     .cwiseAbs();
  std::vector<Eigen::Index> largest;
  for (Eigen::Index k = 0; k < shares.size(); ++k) {
    if (shares[k] > (1 - equal_shares) * shares.maxCoeff()) {
      largest.push_back(k);
    }
  }
  std::ranges::sort(largest, {}, [&](Eigen::Index k) { return -mixtures.shifts[k].real(); });
  const auto declared = [&](const std::string& name) {
    return std::ranges::find(description.families, name, &Family::name);
  };
  const auto earlier = std::ranges::count_if(
      families, [&](const std::string& name) { return declared(name) < declared(families[0]); });
  return largest.at(std::min(earlier, std::ssize(largest) - 1));
}

std::optional<std::vector<Eigen::Index>> successors(const ModeProblem& problem,
                                                    const Mixtures& before, const Mixtures& after) {
  if (before.modes.size() != after.modes.size()) {
    return std::nullopt;
  }
  // Each later mode is first scaled and turned in phase to be as like the earlier one as it can.
  Matrix amounts = after.amounts;
  for (Eigen::Index j = 0; j < amounts.rows(); ++j) {
    const ContourSeries earlier = problem.core_of(before.modes[j].expansion);
    const ContourSeries later =
        problem.core_of(moved_to(after.modes[j].expansion, earlier.contour));
    amounts.row(j) *= inner_product(earlier, later) / inner_product(earlier, earlier);
  }
  const Eigen::MatrixXd held = solve_square(amounts, before.amounts).cwiseAbs();
  std::vector<Eigen::Index> found;
  for (Eigen::Index k = 0; k < held.cols(); ++k) {
    Eigen::VectorXd parts = held.col(k).cwiseProduct(amounts.colwise().norm().transpose());
    const double most = parts.maxCoeff(&found.emplace_back());
    parts[found.back()] = 0;
    if (!(most > clear_majority * parts.maxCoeff()) ||
        std::ranges::count(found, found.back()) > 1) {
      return std::nullopt;
    }
  }
  return found;
}

}  // namespace carillon
