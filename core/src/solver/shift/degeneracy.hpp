// Modes that share a frequency, as Kerr's polar and axial ones do. A coupling between them mixes
// them however small it is, and the shifts are those of the mixtures.
#pragma once

#include <optional>

#include "continuation/mode_problem.hpp"

namespace carillon {

struct Degeneracy {
  /// The problem's own mode, and then its twins.
  std::vector<Eigenpair> modes;
  std::vector<std::string> families;
};

/// The modes of other families with the frequency of `mode`, as far as its error can tell, that the
/// equations of `coupled` could mix with it.
[[nodiscard]] Degeneracy degeneracy_of(const Description& description, const ModeProblem& problem,
                                       const ModeState& mode, double error, const Hole& coupled);

/// The mixtures that have a definite shift.
struct Mixtures {
  Mixtures(const Matrix& matrix, std::vector<Eigenpair> unmixed);

  std::vector<Eigenpair> modes;
  Vector shifts;
  /// Column k holds the amounts of the modes in mixture k.
  Matrix amounts;
};

/// The mixture that takes the label of the first mode: the one in which it has the largest share.
/// Of mixtures with equal shares, those with a larger Re shift go to the families declared first.
[[nodiscard]] Eigen::Index labelled_mixture(const Description& description,
                                            const Mixtures& mixtures,
                                            const std::vector<std::string>& families);

/// For each mixture of `before`, the one of `after` that it has become. Empty if the two holes are
/// too far apart to tell.
[[nodiscard]] std::optional<std::vector<Eigen::Index>> successors(const ModeProblem& problem,
                                                                  const Mixtures& before,
                                                                  const Mixtures& after);

}  // namespace carillon
