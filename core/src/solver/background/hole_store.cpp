#include "background/hole_store.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <numbers>

#include "algebra/algebra.hpp"
#include "algebra/work.hpp"

namespace carillon {
namespace {

/// Routes are rounded to these, in the angle and in the logarithm of the thickness. The error of a
/// mode hardly changes within them.
constexpr double angle_step = 3 * std::numbers::pi / 180;
constexpr double thickness_step = 0.15;

/// Of the first rung. Each further one aims this much lower, and must get half way there.
constexpr double first_accuracy = 1e-4;
constexpr double gain_of_rung = 20;

/// Two holes are the same if each function, on the horizon, differs by less than so many
/// truncations and by less than this share of itself. The share tells faint hair from none.
constexpr double truncations_apart = 10;
constexpr double share_apart = 0.2;

/// A ladder takes some 50 kB. Later ones are climbed in the same way, but not kept.
constexpr std::size_t most_ladders = 2000;

double rounded(double value, double step) { return step * std::round(value / step); }

bool are_the_same(const Hole& one, const Hole& other) {
  const double allowed = truncations_apart * (one.truncation + other.truncation);
  const std::array<Complex, 1> horizon{0.0};
  const std::array chi{0.3, 0.8};
  for (int k = 0; k < std::ssize(one.background->function_names); ++k) {
    Eigen::Vector2cd a;
    Eigen::Vector2cd b;
    one.background->sample(k, {}, {horizon, chi}, {a.data(), chi.size()});
    other.background->sample(k, {}, {horizon, chi}, {b.data(), chi.size()});
    if (!((a - b).norm() <= std::min(allowed, share_apart * a.norm() + least_truncation))) {
      return false;
    }
  }
  return std::abs(one.horizon().radius - other.horizon().radius) <= allowed;
}

}  // namespace

Hole HoleStore::sharpened(const Hole& hole, double accuracy) {
  const Route& own = hole.route;
  if (hole.truncation > accuracy && !own.is_plain() && own.clearance_share == 1) {
    const Route route{keeps_angle_ ? own.angle : rounded(own.angle, angle_step),
                      std::exp(rounded(std::log(own.thickness), thickness_step))};
    const std::optional<Hole> stored =
        climb(*ladder_for(hole.values, route), hole, route, accuracy);
    if (stored && are_the_same(*stored, hole)) {
      return *stored;
    }
  }
  return carillon::sharpened(hole, accuracy);
}

std::shared_ptr<HoleStore::Ladder> HoleStore::ladder_for(const ParameterValues& values,
                                                         const Route& route) {
  const std::scoped_lock lock(mutex_);
  const auto key = std::tuple(values, route.angle, route.thickness);
  if (ladders_.size() == most_ladders && !ladders_.contains(key)) {
    return std::make_shared<Ladder>();
  }
  return ladders_.try_emplace(key, std::make_shared<Ladder>()).first->second;
}

std::optional<Hole> HoleStore::climb(Ladder& ladder, const Hole& like, const Route& route,
                                     double accuracy) {
  const auto hole_on = [&](const Rung& rung) {
    Hole hole = like;
    hole.black_hole = black_hole_of(*hole.model, hole.values, rung.background.get());
    hole.background = rung.background;
    hole.route = rung.route;
    hole.truncation = rung.truncation;
    return hole;
  };
  // Or a row's allowance would depend on which mode came first.
  const UncountedWork uncounted;
  const std::scoped_lock lock(ladder.mutex);
  std::vector<Rung>& rungs = ladder.rungs;
  for (std::size_t k = 0; k < rungs.size() || !ladder.has_ended; ++k) {
    if (k == rungs.size()) {
      try {
        const double last = k == 0 ? gain_of_rung * first_accuracy : rungs.back().truncation;
        const Hole next = k == 0 ? hole_from_guess(like, route, first_accuracy)
                                 : carillon::sharpened(hole_on(rungs.back()), last / gain_of_rung);
        ladder.has_ended = !(next.truncation < last / std::sqrt(gain_of_rung));
        if (!ladder.has_ended) {
          rungs.push_back({next.background, next.route, next.truncation});
        }
      } catch (const std::bad_alloc&) {
        throw;
      } catch (const std::exception&) {
        // The guess is too far from the hole, or is none.
        ladder.has_ended = true;
      }
    }
    if (k < rungs.size() && rungs[k].truncation <= accuracy) {
      return hole_on(rungs[k]);
    }
  }
  return std::nullopt;
}

}  // namespace carillon
