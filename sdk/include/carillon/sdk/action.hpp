// A theory from its Lagrangian. The SDK varies it, and finds the gauge, the parities, the hair and
// the asymptotic factors:
//
//   void define(Spacetime& spacetime) const override {
//     Action action(spacetime);
//     const Geometry& geometry = action.geometry();
//     const Jet phi = action.scalar({.name = "Phi"});
//     const Tensor gradient = geometry.nabla(phi);
//     const Index a;
//     action.solve_for_hole(geometry.ricci_scalar() - (gradient(a) * gradient(a)).scalar() / 2 +
//                           spacetime.number("alpha") * phi * action.gauss_bonnet());
//   }
//
// A Lagrangian is 16 pi L, with no factor sqrt(-g). It is a scalar made of the action's own
// geometry and fields, with up to two derivatives of each, and of parameters.
#pragma once

#include <array>
#include <memory>
#include <string>

#include "carillon/sdk/spacetime.hpp"

namespace carillon::sdk {

struct ScalarField {
  std::string name{};
  /// By default the field's name.
  std::string family{};
  /// Taken wherever the Lagrangian and the hole allow it.
  Parity parity = Parity::polar;
  /// The field on a metric that is given. Where the hole is solved for, its value at infinity.
  Jet background{};
  /// Where the hole is solved for: whether the field has hair though nothing sources it, as on a
  /// side branch. The theory must then offer SideBranches.
  bool spontaneous = false;
};

struct VectorField {
  std::string name{};
  /// By default NAME_polar and NAME_axial.
  std::string polar_family{};
  std::string axial_family{};
  /// The field on a metric that is given, in coordinates.
  Tensor background{1};
  /// Where the hole is solved for, A_t = -charge / r + ...
  Jet charge{};
  /// Whether the Lagrangian has no gauge symmetry. The polar family then starts at l = 0.
  bool massive = false;
};

/// VectorField::massive does not fit the Lagrangian.
class WrongGaugeSymmetry : public Unsupported {
 public:
  using Unsupported::Unsupported;
};

class Action {
 public:
  explicit Action(Spacetime& spacetime);
  Action(const Action&) = delete;
  Action& operator=(const Action&) = delete;
  ~Action();

  // What a Lagrangian is made of. These are of no use outside it.

  [[nodiscard]] const Geometry& geometry() const;
  /// R^2 - 4 R_ab R^ab + R_abcd R^abcd.
  [[nodiscard]] Jet gauss_bonnet() const;
  /// R*_abcd R^abcd, with the dual of Geometry::dual.
  [[nodiscard]] Jet pontryagin() const;

  Jet scalar(ScalarField field);
  /// The real and imaginary parts of a scalar with a U(1) symmetry and no background.
  std::array<Jet, 2> complex_scalar(ScalarField field);
  Tensor vector(VectorField field);

  /// A function of the coordinates, or a one-form, that is not varied. Only for fix_metric().
  Jet given(const Jet& function);
  Tensor given(const Tensor& one_form);

  // One of these three ends define(). They throw Unsupported for what the method cannot do.

  /// Varies the metric and the fields. The hole starts from Kerr's, with the parameter `spin`, and
  /// gains what hair the equations ask for. A scalar NAME gives the quantity NAME_charge.
  void solve_for_hole(const Jet& lagrangian);
  /// Varies the metric and the fields about a hole that solves the equations.
  void perturb_metric(const Jet& lagrangian, const Tensor& metric);
  /// Varies the fields alone. The metric need solve nothing.
  void fix_metric(const Jet& lagrangian, const Tensor& metric);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace carillon::sdk
