// The base of a theory that is written as a Lagrangian (see action.hpp) or as field equations:
//
//   class Vacuum final : public FieldTheory {
//    public:
//     Vacuum() : FieldTheory({.name = "vacuum", .parameters = {spin_parameter()},
//                             .families = gravitational_families()}) {}
//     void define(Spacetime& spacetime) const override {
//       const Tensor hole = kerr_metric(spacetime, spacetime.number("spin"));
//       const Geometry geometry = spacetime.metric(hole, regge_wheeler_gauge(spacetime));
//       spacetime.require_zero("R", geometry.ricci());
//     }
//   };
//   CARILLON_EXPORT_THEORY(std::make_unique<Vacuum>())
#pragma once

#include <memory>
#include <string_view>

#include "carillon/interface/theory.hpp"
#include "carillon/sdk/spacetime.hpp"

namespace carillon::sdk {

class FieldTheory : public Theory {
 public:
  /// List under `quantities` only the theory's own: horizon_angular_velocity, surface_gravity, area
  /// and entropy are added.
  explicit FieldTheory(Description description);

  /// States the theory. It is called several times, from any thread, so it must keep no state.
  virtual void define(Spacetime& spacetime) const = 0;

  [[nodiscard]] const Description& description() const final { return description_; }
  [[nodiscard]] std::unique_ptr<Model> model(const ParameterValues& example) const override;
  /// Names a metric with no horizon, one that is not asymptotically flat, and what an Action
  /// refuses.
  [[nodiscard]] std::string objection(const ParameterValues& values) const override;
  /// Says so if an Action gives equations of higher than second order, or if a metric whose
  /// horizon is found has a mass other than 1.
  [[nodiscard]] std::string caution(const ParameterValues& values) const override;

 protected:
  /// A parameter by name, for objection() and caution().
  [[nodiscard]] double value_of(std::string_view name, const ParameterValues& values) const;

 private:
  class Surveys;

  Description description_;
  std::shared_ptr<Surveys> surveys_;
};

}  // namespace carillon::sdk
