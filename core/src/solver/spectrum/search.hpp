// The roots in a rectangle, but for a massive field's series of bound states.
//
// Each tile is searched around every family and multipole that could lead a mode there. A candidate
// counts if Newton's method converges on it at one resolution after another. A change of gauge
// does not: it is no root at any one frequency, so it drifts. Nor does a static perturbation, whose
// frequency stays within its own error of zero. The whole search is repeated at a higher resolution
// until it finds nothing new.
#pragma once

#include <optional>
#include <vector>

#include "continuation/mode_problem.hpp"
#include "spectrum/tiles.hpp"

namespace carillon {

class Search {
 public:
  /// The arguments must outlive this.
  Search(const Theory& theory, const SpectrumRequest& request, const ParameterValues& point,
         const SolverOptions& options);

  /// Returns whether the last pass found nothing new.
  [[nodiscard]] bool run();

  /// Those of the families and multipoles asked for.
  [[nodiscard]] std::vector<SpectrumRoot> roots() const;

  [[nodiscard]] const Hole& hole() const { return tiling_.hole(); }

  /// A family that is asked for.
  struct Subject {
    Family family;
    std::optional<MassiveWave> wave;
    std::vector<Tile> tiles;
  };
  [[nodiscard]] const std::vector<Subject>& subjects() const { return subjects_; }

 private:
  struct Found {
    ModeLabel leader;
    NewtonResult root;
    double error = 0;
  };

  void run_pass(int pass);
  [[nodiscard]] int highest_l() const;
  [[nodiscard]] bool covers(const Sector& done, const Sector& next) const;
  void search_around(const ModeProblem& problem, const Subject& subject, int pass);
  [[nodiscard]] std::vector<NewtonResult> rough_roots(const ModeProblem& problem,
                                                      const Subject& subject, const Tile& tile,
                                                      int pass) const;
  [[nodiscard]] bool is_sought(const Subject& subject, const Tile& tile, const Eigenpair& root,
                               double margin) const;
  [[nodiscard]] bool is_known(const Eigenpair& root, double uncertainty) const;
  void confirm(const ModeLabel& centre, const Subject& subject, const Tile& tile,
               const NewtonResult& rough);

  const Theory* theory_;
  const SpectrumRequest* request_;
  const SolverOptions* options_;
  Tiling tiling_;
  std::vector<Subject> subjects_;
  std::vector<Found> found_;
  /// The highest multipole with a growing mode, in the rectangle or not.
  int highest_unstable_l_ = -1;
};

}  // namespace carillon
