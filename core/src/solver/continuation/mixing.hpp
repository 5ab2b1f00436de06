// Labels where a parameter first breaks equatorial parity. Two families that share a frequency at
// the origin then mix at once, however small the parameter. Each label goes to the mixture with the
// higher ratio of its own family's power to the other's. That does not depend on how the fields are
// normalised, and never gives one mode both labels.
#pragma once

#include <optional>

#include "continuation/mode_problem.hpp"

namespace carillon {

struct Mixture {
  NewtonResult root;
  /// The distance to the other mixture; infinite if the mode had no twin.
  double gap = 0;
};

/// What `unmixed` becomes on a spherical hole close to the origin. Empty if the mixtures cannot be
/// resolved there. Throws if they hold the two families in the same ratio.
[[nodiscard]] std::optional<Mixture> labelled_mixture(const ModeProblem& problem,
                                                      const NewtonResult& unmixed, const Hole& hole,
                                                      const Contour& contour);

}  // namespace carillon
