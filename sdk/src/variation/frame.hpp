// The variables of an action as functions on a spacetime. A circular metric is
//
//   ds^2 = -(n0 dt)^2 + (n1 dr)^2 + (n2 dchi)^2 + n3^2 (dphi - w dt)^2,
//
// which gives an orthonormal frame e_a. With a perturbation, e_a - h_a^b e_b / 2 is one.
//
// n0 and n1 have a branch point at the horizon, but the equations have none: any sign of n0 gives a
// frame, n1 takes the same sign, and corotating() removes both again.
#pragma once

#include <map>
#include <optional>

#include "carillon/sdk/spacetime.hpp"
#include "variation/covariant_jets.hpp"

namespace carillon::sdk {

class Frame {
 public:
  /// `fields` holds each whole field in coordinates, from field 1 on.
  Frame(CovariantJets& jets, const Position& at, const Tensor& hole, const Tensor& perturbation,
        std::vector<Tensor> fields);

  /// The value of a formula of independent variables.
  Jet operator()(const Jet& formula);
  /// The factor that takes an index from this frame to corotating_frame.
  [[nodiscard]] const Jet& corotating(int index) const { return corotating_[index]; }

 private:
  [[nodiscard]] Tensor projected(const Tensor& tensor) const;
  Jet value_of(Component component);
  Jet undifferentiated(const Component& component);
  Jet differentiated(const Component& component);
  /// e_c . nabla_a e_b.
  Jet connection(int c, int a, int b);

  CovariantJets* jets_;
  Geometry geometry_;
  std::vector<Tensor> fields_;
  std::array<Direction, 4> vectors_{};
  std::vector<Tensor> forms_;
  std::array<Jet, 4> corotating_{};
  /// The exterior derivatives of forms_, in the frame.
  std::vector<Tensor> twists_;
  std::map<std::pair<Kind, int>, Tensor> tensors_;
  std::map<Component, Jet> values_;
  Tape::Memos memos_;
};

}  // namespace carillon::sdk
