// Decides whether a step along a leg stands, and how long the next one is. Nothing is solved here.
#pragma once

#include <limits>
#include <string_view>

namespace carillon {

/// How near a step comes to a limit of trust, and which limit that is. It stands if this is at
/// most 1.
struct Strain {
  double value = 0;
  std::string_view cause{};

  [[nodiscard]] bool stands() const { return value <= 1; }
  [[nodiscard]] static Strain refusal(std::string_view cause) {
    return {std::numeric_limits<double>::infinity(), cause};
  }
};

/// What a solve at the end of a step has shown.
struct StepEvidence {
  bool converged = false;
  /// Whether the error of omega is well inside the spacing of the overtones.
  bool resolved = false;
  /// The distance of omega from its prediction, in label radii.
  double miss = 0;
  /// Between the eigenfunction and its prediction.
  double misalignment = 0;
  /// What Newton's later steps added to its first. That is about the first over the distance to
  /// the next root, so it shows a neighbour however near that is.
  double contraction = 0;
  /// Whether omega has passed the imaginary axis, beyond which lie the roots of another sheet.
  bool crossed = false;
};

[[nodiscard]] Strain strain_of(const StepEvidence& evidence);

/// The surface gravity sets the spacing of the overtones, so it must change slowly.
[[nodiscard]] Strain strain_of_cooling(double surface_gravity, double next_surface_gravity);

/// Lengths are in units of the parameters.
class StepLength {
 public:
  StepLength();

  /// The next step towards a target: what remains, cut into equal parts.
  [[nodiscard]] double towards(double remaining) const;

  void limit(double length);
  void accept(double length, double strain);
  void refuse(double length) { length_ = length / 2; }

  /// Whether shorter steps are futile, for a hole and for a mode on it.
  [[nodiscard]] bool is_spent_for_hole() const;
  [[nodiscard]] bool is_spent_for_mode() const;

 private:
  double length_;
};

}  // namespace carillon
