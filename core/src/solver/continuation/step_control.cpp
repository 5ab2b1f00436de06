#include "continuation/step_control.hpp"

#include <algorithm>
#include <cmath>

namespace carillon {
namespace {

/// Neighbouring overtones are about twice as far apart in this angle.
constexpr double largest_misalignment = 0.25;
/// Past this, the start was not clearly nearer to this root than to another.
constexpr double largest_contraction = 0.3;
/// In the logarithm of the surface gravity.
constexpr double largest_cooling = 0.5;

/// The first step has no history to predict from. The longest still follows a typical bend.
constexpr double first_step = 0.08;
constexpr double longest_step = 0.3;
/// The end of a branch is located to this.
constexpr double shortest_step_for_hole = 5e-4;
/// A mode that needs a shorter step has met another.
constexpr double shortest_step_for_mode = 2e-5;

/// Steps aim at this strain, and change by a factor within these bounds.
constexpr double strain_sought = 0.33;
constexpr double least_growth = 0.7;
constexpr double most_growth = 2;
/// A step may be this share too long, which spares a tiny last one.
constexpr double overshoot = 0.1;

}  // namespace

Strain strain_of(const StepEvidence& evidence) {
  if (!evidence.converged) {
    return Strain::refusal("Newton's method does not converge");
  }
  if (evidence.crossed) {
    return Strain::refusal("omega has passed the imaginary axis");
  }
  if (!evidence.resolved) {
    return Strain::refusal("the resolution is too low");
  }
  Strain worst{evidence.miss, "omega against its prediction"};
  for (const Strain& other :
       {Strain{evidence.misalignment / largest_misalignment, "the change of the eigenfunction"},
        Strain{evidence.contraction / largest_contraction, "the nearness of another root"}}) {
    worst = other.value > worst.value || std::isnan(other.value) ? other : worst;
  }
  return worst;
}

// Squared, because the other strains grow faster than the step does.
Strain strain_of_cooling(double surface_gravity, double next_surface_gravity) {
  const double cooling = std::log(next_surface_gravity / surface_gravity) / largest_cooling;
  return {cooling * cooling, "the change of the surface gravity"};
}

StepLength::StepLength() : length_(first_step) {}

double StepLength::towards(double remaining) const {
  return remaining / std::max(1.0, std::ceil(remaining / length_ - overshoot));
}

void StepLength::limit(double length) { length_ = std::min(length_, length); }

// The prediction errs as the cube of the step. One that the target cut short says little about a
// full one.
void StepLength::accept(double length, double strain) {
  const double growth = std::clamp(std::cbrt(strain_sought / strain), least_growth, most_growth);
  const bool cut_short = length < length_ / 2;
  length_ = std::min(std::max(growth * length, cut_short ? length_ : 0.0), longest_step);
}

bool StepLength::is_spent_for_hole() const { return length_ < shortest_step_for_hole; }
bool StepLength::is_spent_for_mode() const { return length_ < shortest_step_for_mode; }

}  // namespace carillon
