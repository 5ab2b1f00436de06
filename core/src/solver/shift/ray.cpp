#include "shift/ray.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace carillon {
namespace {

/// Small against any scale of a parameter, and large against rounding.
constexpr double small_offset = 1e-7;
/// Enough to bring the coefficients of a hole that is solved for above its own changes.
constexpr double accuracy_to_probe = 1e-4;

}  // namespace

Variation Variation::of(const Description& description, std::size_t parameter) {
  const Parameter& own = description.parameters.at(parameter);
  if (own.leading_power < 1) {
    throw std::invalid_argument(fmt::format("{} declares no leading power", own.name));
  }
  Variation variation{ParameterValues(description.parameters.size()), own.leading_power};
  variation.direction[parameter] = 1;
  return variation;
}

std::string Variation::names(const Description& description) const {
  std::string text;
  for (std::size_t k = 0; k < direction.size(); ++k) {
    if (direction[k] != 0) {
      text += (text.empty() ? "" : " and ") + description.parameters[k].name;
    }
  }
  return text;
}

std::shared_ptr<const Model> ModelCache::model(const ParameterValues& example) {
  ParameterValues pattern = example;
  for (std::size_t k = 0; k < pattern.size(); ++k) {
    if (const Parameter& own = theory_->description().parameters[k];
        own.type == ParameterType::real) {
      pattern[k] = example[k] == own.origin ? 0 : 1;
    }
  }
  const std::scoped_lock lock(mutex_);
  std::shared_ptr<const Model>& kept = models_[pattern];
  if (!kept) {
    kept = theory_->model(example);
  }
  return kept;
}

Ray::Ray(ModelCache& models, const Hole& start, const Variation& variation)
    : description_(&models.theory().description()),
      variation_(variation),
      names_(variation.names(*description_)),
      start_(start.values) {
  two_sided_ = allows(small_offset) && allows(-small_offset);
  sense_ = allows(small_offset) ? 1 : -1;
  model_ = models.model(at(small_offset));
  takes_root_ = !two_sided_ && holds_root(start);
}

ParameterValues Ray::at(double t) const {
  ParameterValues values = start_;
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] += sense_ * (takes_root_ ? t * t : t) * variation_.direction[k];
  }
  return values;
}

Ray Ray::from(ParameterValues start) const {
  Ray other = *this;
  other.start_ = std::move(start);
  return other;
}

bool Ray::allows(double t) const {
  const ParameterValues values = at(t);
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (variation_.direction[k] != 0 && !description_->parameters[k].range.contains(values[k])) {
      return false;
    }
  }
  return true;
}

Stencil Ray::stencil(double step) const {
  for (;; step /= 2) {
    Stencil stencil(order(), step, two_sided_);
    if (step < small_offset ||
        std::ranges::all_of(stencil.nodes(), [&](double t) { return allows(t); })) {
      return stencil;
    }
  }
}

// Over four times the offset, a smooth coefficient changes four times as much, and a root twice.
bool Ray::holds_root(const Hole& start) const {
  constexpr double between = 3;
  constexpr double above_rounding = 1e-10;
  const Hole centre = neighbouring_hole(start, model_, start_, accuracy_to_probe);
  const auto coefficients = [&](double t) {
    const std::array<Complex, 1> height{centre.contour().scale};
    const std::array latitude{0.43};
    const auto hole = black_hole_of(*model_, at(t), centre.background.get());
    Vector values(std::ssize(hole->equations().terms()));
    hole->equations().coefficients({height, latitude},
                                   {values.data(), values.data() + values.size()});
    return values;
  };
  const Vector origin = coefficients(0);
  const double nearer = (coefficients(small_offset) - origin).norm();
  return nearer > above_rounding * origin.norm() &&
         (coefficients(4 * small_offset) - origin).norm() < between * nearer;
}

}  // namespace carillon
