// The base of a theory that is written as nonlinear field equations:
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

 protected:
  /// A parameter by name, for objection() and caution().
  [[nodiscard]] double value_of(std::string_view name, const ParameterValues& values) const;

 private:
  Description description_;
};

}  // namespace carillon::sdk
