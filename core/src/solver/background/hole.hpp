// A theory's black hole at one point of the parameters, solved for if it has no closed form.
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>

#include "background/background.hpp"
#include "background/route.hpp"
#include "background/tracer.hpp"
#include "carillon/interface/theory.hpp"

namespace carillon {

struct Hole {
  std::shared_ptr<const Model> model;
  ParameterValues values;
  /// Null for a closed form.
  std::shared_ptr<const Background> background;
  std::shared_ptr<const BlackHole> black_hole;
  /// A numerical hole holds only along it, so its modes must keep to it too.
  Route route{};
  /// The size of the background's last coefficients, or of its imaginary part on the horizon if
  /// that is larger. Zero for a closed form.
  double truncation = 0;
  /// Hears of every solve of this hole or on it. Its neighbours inherit it.
  Tracer tracer{};
  /// What `carillon background` should say of how the hole was reached.
  std::string note{};

  [[nodiscard]] Horizon horizon() const { return black_hole->background().horizon(); }
  [[nodiscard]] bool is_spherical() const;
  /// Where the hole was solved or, for a closed form, where the route passes it.
  [[nodiscard]] Contour contour() const;
};

/// Newton's method found no regular, real solution near its start.
class NoBackground : public std::runtime_error {
 public:
  NoBackground() : std::runtime_error("the background does not converge") {}
};

/// What the solver works on. Use it in place of Model::black_hole.
[[nodiscard]] std::shared_ptr<const BlackHole> black_hole_of(const Model& model,
                                                             const ParameterValues& values,
                                                             const BackgroundSolution* solution);

/// The hole at the origin of the parameters, where a numerical background is known to be zero.
[[nodiscard]] Hole hole_at_origin(const Theory& theory, const ParameterValues& origin,
                                  const Route& route, Tracer tracer = {});

/// Solutions of one model, with weights, whose sum is the change that is expected.
using Trend = std::vector<std::pair<double, std::shared_ptr<const Background>>>;

/// The hole at `values`, started from one nearby, which may be of another model. The resolution
/// grows until the truncation is below `accuracy`, or for as long as that helps: look at
/// Hole::truncation. Throws NoBackground.
[[nodiscard]] Hole neighbouring_hole(const Hole& near, std::shared_ptr<const Model> model,
                                     const ParameterValues& values, double accuracy,
                                     const Trend& trend = {});

/// A hole that is good enough to be a step on the way, solved further if need be. Empty if it falls
/// far short of `accuracy`: least squares finds such near-solutions even past the end of a branch.
[[nodiscard]] std::optional<Hole> convincing(Hole hole, double accuracy);

/// A numerical hole at the point of `like` and in its model, solved from the plugin's own guess and
/// owing nothing to `like`. It may be on another branch. Throws NoBackground.
[[nodiscard]] Hole hole_from_guess(const Hole& like, const Route& route, double accuracy);

/// The same hole, solved further if it is not yet that accurate.
[[nodiscard]] Hole sharpened(const Hole& hole, double accuracy);

/// The same numerical hole on a loop that keeps clear of a singularity, if `fields` show one that
/// its present loop does not allow for. Empty otherwise, or if that solve fails.
[[nodiscard]] std::optional<Hole> clear_of_singularity(const Hole& hole,
                                                       const ContourSeries& fields,
                                                       double accuracy);

/// The same hole, solved on a contour near its own. Throws NoBackground.
[[nodiscard]] Hole moved_to(const Hole& hole, const Contour& contour, double accuracy);

/// The same hole with a few more degrees, whether they help or not: a second look at one that has
/// reached rounding. Empty if that solve fails.
[[nodiscard]] std::optional<Hole> solved_again(const Hole& hole);

}  // namespace carillon
