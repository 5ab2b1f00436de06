#include "carillon/check/check.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "algebra/dense.hpp"
#include "carillon/plan/naming.hpp"
#include "check/checks.hpp"
#include "solve/side_branch.hpp"
#include "soundness/violation.hpp"

namespace carillon {
namespace {

struct Step {
  const char* name;
  check::Outcome (*perform)(const check::Specimen&);
  /// A failure skips the later stages. The checks of one stage are independent.
  int stage;
};

constexpr std::array steps{Step{"declarations", check::declarations, 0},
                           Step{"metric", check::metric, 1},
                           Step{"background", check::background, 1},
                           Step{"derivatives", check::derivatives, 2},
                           Step{"gauge invariance", check::gauge_invariance, 3},
                           Step{"parity", check::parity, 3},
                           Step{"gauge fixing", check::gauge_fixing, 3},
                           Step{"consistency", check::consistency, 4},
                           Step{"horizon factors", check::horizon_factors, 5},
                           Step{"infinity factors", check::infinity_factors, 5},
                           Step{"convergence", check::convergence, 6}};

template <class Perform>
check::Outcome guarded(const Perform& perform) {
  try {
    return perform();
  } catch (const std::exception& error) {
    return check::failed(error.what());
  } catch (...) {
    return check::failed("the plugin throws something that is not a std::exception");
  }
}

/// The most derivatives in a term of the equations. Throws if the plugin cannot give them.
int order_at(const Theory& theory, const ParameterValues& point) {
  const std::unique_ptr<Model> model = theory.model(point);
  const auto* background = model->find<BackgroundEquations>();
  if (background != nullptr && !background->functions().empty()) {
    return radial_order(background->terms());
  }
  return radial_order(model->black_hole(point, nullptr)->equations().terms());
}

/// Empty if the plugin cannot give its equations there.
std::optional<int> known_order(const Theory& theory, const ParameterValues& point) {
  try {
    return order_at(theory, point);
  } catch (...) {
    return std::nullopt;
  }
}

/// `point` with one parameter moved from its origin by `step`, or by as much of it as is allowed.
/// If every move is refused and has no hole, it is the first, so that a check says why.
std::optional<ParameterValues> moved(const Theory& theory, ParameterValues point, std::size_t index,
                                     double step) {
  const Parameter& parameter = theory.description().parameters[index];
  std::optional<ParameterValues> refused;
  for (int halvings = 0; halvings < 40; ++halvings) {
    for (const double direction : {1, -1}) {
      point[index] = parameter.origin + direction * std::ldexp(step, -halvings);
      if (!parameter.range.contains(point[index])) {
        continue;
      }
      if (theory.objection(point).empty()) {
        return point;
      }
      refused = refused.value_or(point);
    }
  }
  return refused && !known_order(theory, *refused) ? refused : std::nullopt;
}

/// A coupling that adds two derivatives is that of an effective theory. Its equations have further,
/// unphysical solutions, which come near the true one unless the coupling is small.
std::optional<ParameterValues> with_coupling(const Theory& theory, const ParameterValues& base,
                                             std::size_t index) {
  constexpr double step = 0.07;
  constexpr double effective_step = 1e-3;
  std::optional<ParameterValues> point = moved(theory, base, index, step);
  if (point && known_order(theory, *point) >= known_order(theory, base).value_or(2) + 2) {
    return moved(theory, base, index, effective_step);
  }
  return point;
}

/// The points from the third on each add one parameter to the second. A term may need several, so
/// this adds them all; of any two that the theory refuses together, the first.
std::optional<ParameterValues> all_together(const Theory& theory,
                                            const std::vector<ParameterValues>& points) {
  if (points.size() < 4) {
    return std::nullopt;
  }
  ParameterValues together = points[1];
  for (std::size_t added = 2; added < points.size(); ++added) {
    ParameterValues trial = together;
    for (std::size_t k = 0; k < trial.size(); ++k) {
      trial[k] = points[added][k] != points[1][k] ? points[added][k] : trial[k];
    }
    together = theory.objection(trial).empty() ? trial : together;
  }
  return std::ranges::count(points, together) == 0 ? std::optional(together) : std::nullopt;
}

}  // namespace

std::vector<ParameterValues> check_points(const Theory& theory, const ParameterValues& asked) {
  const std::vector<Parameter>& parameters = theory.description().parameters;
  const ParameterValues whole = completed(theory.description(), asked);
  ParameterValues origin = whole;
  bool at_defaults = true;
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    if (parameters[k].type == ParameterType::real) {
      origin.at(k) = parameters[k].origin;
      at_defaults = at_defaults && asked[k] == parameters[k].default_value;
    }
  }
  // A side branch has no hole there, nor at any point that could be guessed.
  if (std::optional<SideBranch> branch = side_branch_of(theory, origin)) {
    origin = std::move(branch->trunk);
  }
  if (!at_defaults && whole != origin) {
    return {origin, whole};
  }
  std::vector<ParameterValues> points{origin};
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    if (parameters[k].type != ParameterType::real) {
      continue;
    }
    if (auto point = points.size() == 1 ? moved(theory, origin, k, 0.13)
                                        : with_coupling(theory, points[1], k)) {
      points.push_back(*std::move(point));
    }
  }
  if (auto together = all_together(theory, points)) {
    points.push_back(*std::move(together));
  }
  return points;
}

bool check_theory(const Theory& theory, const ParameterValues& point,
                  const std::function<void(const CheckResult&)>& report) {
  const SingleThreadedBlas blas;
  std::optional<check::Specimen> specimen;
  const check::Outcome built = guarded([&] {
    if (const std::string objection = theory.objection(point); !objection.empty()) {
      return check::failed(objection);
    }
    specimen.emplace(theory, completed(theory.description(), point));
    return check::passed(specimen->solution() != nullptr ? "the hole was solved for"
                                                         : "the hole is in closed form");
  });
  report({"definition", built.verdict, built.message});

  std::optional<int> failed_stage;
  if (!specimen) {
    failed_stage = -1;
  }
  for (const Step& step : steps) {
    const check::Outcome outcome = failed_stage && *failed_stage < step.stage
                                       ? check::skipped("mend the failure above first")
                                       : guarded([&] { return step.perform(*specimen); });
    if (outcome.verdict == Verdict::failed) {
      failed_stage = step.stage;
    }
    report({step.name, outcome.verdict, outcome.message});
  }
  return !failed_stage;
}

}  // namespace carillon
