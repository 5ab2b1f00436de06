// What one call of FieldTheory::define leaves behind.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "carillon/sdk/spacetime.hpp"
#include "tape/tape.hpp"

namespace carillon::sdk {

struct NamedJets {
  std::vector<std::string> names;
  std::vector<Jet> jets;
  std::vector<int> spin_weights;

  void add(std::string name, const Jet& jet, int spin_weight = 0) {
    spin_weights.push_back(spin_weight);
    names.push_back(std::move(name));
    jets.push_back(jet);
  }
};

/// Ends define() early, once a survey has the metric.
struct MetricRecorded {};

struct Recording {
  const Description* description = nullptr;
  ParameterValues example;
  /// Whether the perturbation is a gauge transformation instead of the theory's fields.
  bool pure_gauge = false;
  /// Whether only the metric is wanted, for a survey of the hole.
  bool metric_only = false;

  Tape tape;
  std::optional<Jet> horizon_radius;
  std::vector<BackgroundFunction> functions;
  std::vector<Jet> constant_guesses;
  std::deque<FieldSpec> fields;
  std::vector<std::string> generators;
  std::optional<Tensor> background;
  Tensor perturbation{2};
  std::optional<Geometry> geometry;
  bool has_parity = true;
  /// Whether the unknown functions are known to depend on r alone.
  bool is_spherical = false;
  /// The order of the field equations, if they come from an action, and otherwise 0.
  int order = 0;

  NamedJets equations;
  NamedJets observables;
  std::map<std::string, Jet> at_infinity;
  Tensor wald{4};

  /// The metric of the background; throws if define() has not given one.
  [[nodiscard]] const Tensor& hole() const;
  /// The coordinates; throws if define() has not placed the horizon.
  [[nodiscard]] Position position();
  /// `own`, or in a gauge transformation the change of `field`.
  [[nodiscard]] Tensor perturbation_of(const Tensor& field, const Tensor& own);

  /// Adds the equations of a vector or a symmetric tensor, from its components in
  /// corotating_frame.
  void add_vector_equation(const std::string& name, const std::function<Jet(int)>& component);
  void add_tensor_equation(const std::string& name, const std::function<Jet(int, int)>& component);
};

/// g_t,phi^2 / g_phi,phi - g_tt.
[[nodiscard]] Jet lapse_squared(const Tensor& hole);

/// The frame of observers with no angular momentum, not normalised but for the factors sin(theta).
[[nodiscard]] std::array<Direction, 4> corotating_frame(const Tensor& hole, const Jet& chi);

}  // namespace carillon::sdk
