// A theory as its bound states see it. Their frequencies gather at the mass, but in the principal
// number
//
//   w = N(threshold) / q          (see far_wave.hpp)
//
// they lie near the whole numbers, as hydrogen's levels do, and hardly move with the parameters.
// So the holes of this theory take w in place of omega, and the solver needs to know no more.
// With x = r - r_H, the horizon's power s and clearance d, and R = w / (2 q), their factors are
//
//   A = exp(-q x) (x / (x + d))^s (1 + x / r_H)^j (1 + x / R)^(p - j).
//
// Multipole l grows as r^l from the hole out to R, and rotation mixes in all down to |m|. So with
// j = |m| what is left is nowhere far larger than where the state lies. A field whose p_0 is less
// than another's of its family has a j that is as much less.
#pragma once

#include <memory>

#include "bound/far_wave.hpp"
#include "continuation/mode_problem.hpp"

namespace carillon {

struct BoundSetting {
  ModeLabel label;
  /// The sign of Re omega.
  double side = 1;
  /// About the w that is sought. It places the contour, and changes no result.
  double principal = 1;
};

/// The wave of the family's first field. Empty if that has no mass.
[[nodiscard]] std::optional<MassiveWave> massive_wave_of(const Hole& hole, const ModeLabel& label);

/// Between w and omega, on one hole.
class PrincipalNumber {
 public:
  /// Throws if the field has no mass, or is repelled.
  PrincipalNumber(const std::optional<MassiveWave>& wave, const BoundSetting& setting);

  [[nodiscard]] const MassiveWave& wave() const { return wave_; }
  [[nodiscard]] Complex decay(Complex w) const { return attraction_ / w; }
  [[nodiscard]] Complex omega(Complex w) const { return wave_.omega_at(decay(w), side_); }
  /// d omega / dw.
  [[nodiscard]] Complex slope(Complex w) const;
  [[nodiscard]] Complex of(Complex omega) const { return attraction_ / wave_.decay_at(omega); }

 private:
  MassiveWave wave_;
  double side_;
  double attraction_ = 0;
};

class BoundTheory final : public Theory {
 public:
  /// `theory` must outlive this and its models.
  BoundTheory(const Theory& theory, BoundSetting setting)
      : theory_(&theory), setting_(std::move(setting)) {}

  [[nodiscard]] const Description& description() const override { return theory_->description(); }
  [[nodiscard]] std::unique_ptr<Model> model(const ParameterValues& example) const override;

 private:
  const Theory* theory_;
  BoundSetting setting_;
};

/// A hole of the plugin's, as one of the BoundTheory.
[[nodiscard]] Hole as_bound(Hole hole, const BoundSetting& setting);

/// Of such a hole.
[[nodiscard]] const PrincipalNumber& principal_number(const Hole& hole);

}  // namespace carillon
