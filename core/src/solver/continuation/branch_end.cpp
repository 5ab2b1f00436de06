#include "continuation/branch_end.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace carillon {
namespace {

/// kappa^2 must have fallen to this share of its largest value, and a clearance to this.
constexpr double cold = 0.1;
constexpr double near_singularity = 0.04;
/// A zero is extrapolated from holes at which the quantity is so many times that at the next.
constexpr double telling_ratio = 2.5;
/// It must lie within this of the last hole, or within this share of the way if that is longer.
constexpr double furthest_zero = 0.03;

/// The holes that show a fold lie at least this far apart, and each gap is at least the next, so
/// that their errors are small beside their differences.
constexpr double least_gap = 1e-3;
/// A root is a weaker sign than a zero, so a fold must lie within this of the last hole.
constexpr double nearest_fold = 4e-3;
/// Its two estimates must agree to this share of the way that the later one rests on.
constexpr double agreement = 0.25;
/// A singularity closer than this makes the fields steep as well, though there is no fold.
constexpr double clear_of_singularities = 0.02;

using Holes = std::vector<const Footprint*>;

/// The last hole, and up to `count` in all that are each `apart` from the next. The earliest is
/// first.
template <class Apart>
Holes spaced(const std::vector<Footprint>& trail, std::size_t count, const Apart& apart) {
  Holes holes;
  for (auto each = trail.rbegin(); each != trail.rend() && holes.size() < count; ++each) {
    if (holes.empty() || apart(*each, holes)) {
      holes.push_back(&*each);
    }
  }
  std::ranges::reverse(holes);
  return holes;
}

std::optional<BranchEnd> zero_of(const std::vector<Footprint>& trail, double Footprint::*quantity,
                                 BranchEnd::Cause cause) {
  const Holes holes = spaced(trail, 3, [&](const Footprint& hole, const Holes& later) {
    return hole.*quantity > telling_ratio * (later.back()->*quantity);
  });
  if (holes.size() < 3) {
    return std::nullopt;
  }
  const auto crossing = [&](const Footprint& a, const Footprint& b) {
    return b.t + (b.t - a.t) * (b.*quantity) / (a.*quantity - b.*quantity);
  };
  const double end = crossing(*holes[1], *holes[2]);
  const double ahead = end - holes[2]->t;
  // A quantity that levels off, and never vanishes, puts its zero further on each time.
  const double slip = std::abs(end - crossing(*holes[0], *holes[1]));
  return slip < end - holes[1]->t && ahead < furthest_zero * std::max(1.0, end)
             ? std::optional(BranchEnd{cause, end, std::max(ahead, slip)})
             : std::nullopt;
}

double distance(const Footprint& a, const Footprint& b) {
  double squares = 0;
  for (std::size_t k = 0; k < std::min(a.fields.size(), b.fields.size()); ++k) {
    squares += std::norm(a.fields[k] - b.fields[k]);
  }
  return std::sqrt(squares);
}

/// Where the fold lies, if the fields of three holes go as the root of the distance to it.
std::optional<double> root_through(std::span<const Footprint* const> holes) {
  const double measured = distance(*holes[1], *holes[2]) / distance(*holes[0], *holes[1]);
  const auto ratio = [&](double end) {
    const auto root = [&](std::size_t k) { return std::sqrt(end - holes[k]->t); };
    return (root(1) - root(2)) / (root(0) - root(1));
  };
  double near = holes[2]->t;
  double far = near + (holes[2]->t - holes[0]->t);
  if (!(ratio(far) < measured && measured < ratio(near))) {
    return std::nullopt;
  }
  constexpr int halvings = 30;
  for (int k = 0; k < halvings; ++k) {
    const double middle = (near + far) / 2;
    (ratio(middle) > measured ? near : far) = middle;
  }
  return far;
}

std::optional<BranchEnd> fold_of(const std::vector<Footprint>& trail) {
  const Holes holes = spaced(trail, 4, [](const Footprint& hole, const Holes& later) {
    const double gap = later.size() > 1 ? later[later.size() - 2]->t - later.back()->t : 0;
    return later.back()->t - hole.t >= std::max(gap, least_gap);
  });
  if (holes.size() < 4 || trail.back().clearance < clear_of_singularities) {
    return std::nullopt;
  }
  const std::optional<double> first = root_through(std::span(holes).first(3));
  const std::optional<double> second = root_through(std::span(holes).last(3));
  if (!first || !second || *second - trail.back().t > nearest_fold ||
      std::abs(*first - *second) > agreement * (*second - holes[1]->t)) {
    return std::nullopt;
  }
  return BranchEnd{BranchEnd::Cause::fold, *second, std::abs(*first - *second)};
}

const char* evidence_for(BranchEnd::Cause cause) {
  switch (cause) {
    case BranchEnd::Cause::extremal:
      return "the surface gravity vanishes";
    case BranchEnd::Cause::singular:
      return "a singularity reaches the horizon";
    default:
      return "the branch folds back";
  }
}

}  // namespace

Footprint Footprint::of(double t, const Hole& hole) {
  const Horizon horizon = hole.horizon();
  Footprint print{t, std::pow(horizon.surface_gravity, 2), horizon.clearance / horizon.radius};
  if (const Background* background = hole.background.get()) {
    print.clearance =
        std::min(print.clearance, singularity_behind(background->expansion) / horizon.radius);
    print.fields = background->constants;
    const std::array<Complex, 1> height{0.0};
    const std::array latitude{0.3};
    for (int k = 0; k < std::ssize(background->function_names); ++k) {
      background->sample(k, {}, {height, latitude}, {&print.fields.emplace_back(), 1});
    }
  }
  return print;
}

std::optional<BranchEnd> end_of(const std::vector<Footprint>& trail) {
  if (trail.empty()) {
    return std::nullopt;
  }
  const double warmest = std::ranges::max(trail, {}, &Footprint::kappa_squared).kappa_squared;
  if (trail.back().kappa_squared < cold * warmest) {
    return zero_of(trail, &Footprint::kappa_squared, BranchEnd::Cause::extremal);
  }
  if (const std::optional<BranchEnd> fold = fold_of(trail)) {
    return fold;
  }
  return trail.back().clearance < near_singularity
             ? zero_of(trail, &Footprint::clearance, BranchEnd::Cause::singular)
             : std::nullopt;
}

std::string why_stopped(const std::vector<Footprint>& trail, double target,
                        const std::function<std::string(double)>& describe) {
  const std::string last = describe(trail.empty() ? 0 : trail.back().t);
  const std::optional<BranchEnd> end = end_of(trail);
  if (!end) {
    return fmt::format(
        "the solver gives up on the black hole, and sees no sign that its branch ends: the last "
        "good value is {}",
        last);
  }
  // An estimate is quoted to no more digits than it has.
  const double unit =
      std::pow(10, std::floor(std::log10(std::max(end->uncertainty, least_gap / 10))));
  const std::string place = describe(unit * std::ceil(end->t / unit));
  if (target < end->t + end->uncertainty) {
    return fmt::format(
        "the solver gives up on the black hole, which may well exist: {} only near {}, and the "
        "last "
        "good value is {}",
        evidence_for(end->cause), place, last);
  }
  return fmt::format("the branch of black holes ends near {}, where {}: the last good value is {}",
                     place, evidence_for(end->cause), last);
}

}  // namespace carillon
