// A mode's fields at real points outside the horizon:
//
//   const ModeResult mode = solve_mode(theory, {label}, point, options);
//   const Eigenfunction eigenfunction(theory, label, point, mode, options);
//   const Reconstruction sample = eigenfunction.sample({.r = {3, 10}, .chi = {0}});
//   const Complex psi_4_at_10 = sample.field("psi_4").values[1];
//
// The perturbation is the real part of value * exp(-i omega t + i m phi). It is normalised so that
// multipole l of the first field of the mode's family is 1 at r = r_H + 1.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "carillon/interface/theory.hpp"
#include "carillon/plan/plan.hpp"
#include "carillon/results/results.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

struct SampledField {
  std::string name;
  /// Whether the plugin derives it from its unknowns, as it does h_ab and psi_4.
  bool observable = false;
  /// At (r[i], chi[j]), entry i * chi.size() + j. NaN where there is no finite value: on or inside
  /// the horizon, at a pole where the component diverges, or past the range of a double.
  std::vector<Complex> values;
  /// At each radius, an estimate of the largest absolute error of the values.
  std::vector<double> errors;
};

struct Reconstruction {
  std::vector<double> r;
  std::vector<double> chi;
  /// The plugin's observables, then those of its unknowns that have other names.
  std::vector<SampledField> fields;

  /// Throws std::out_of_range if there is none of that name.
  [[nodiscard]] const SampledField& field(std::string_view name) const;
};

class Eigenfunction {
 public:
  /// Solves on the real axis at the frequency of `mode`, which must hold its expansion. `theory`
  /// must outlive the result. Throws a std::exception, with the reason, if that cannot be done.
  /// `accuracy` is the error() to aim at; unset, 100 times the tolerance. A loose one is far
  /// cheaper.
  Eigenfunction(const Theory& plugin, const ModeLabel& label, const ParameterValues& point,
                const ModeResult& row, const SolverOptions& options,
                std::optional<double> accuracy = {});
  Eigenfunction(const Eigenfunction&) = delete;
  Eigenfunction& operator=(const Eigenfunction&) = delete;
  ~Eigenfunction();

  [[nodiscard]] double horizon_radius() const;

  /// Estimates the error of the unknowns, relative to the largest of them once each is divided by
  /// its asymptotic factor. It holds from the horizon to infinity.
  [[nodiscard]] double error() const;

  [[nodiscard]] Reconstruction sample(const FieldRequest& points) const;

 private:
  struct State;
  std::unique_ptr<const State> state_;
};

}  // namespace carillon
