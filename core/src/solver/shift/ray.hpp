// The line in the parameters along which a hole and its mode are expanded.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "background/hole.hpp"
#include "shift/stencil.hpp"

namespace carillon {

/// The parameters move by x times `direction`, and the coefficient of x^power is wanted.
struct Variation {
  ParameterValues direction;
  int power = 1;

  /// One parameter, at its leading power.
  [[nodiscard]] static Variation of(const Description& description, std::size_t parameter);
  /// "a" or "a and b": the parameters that move.
  [[nodiscard]] std::string names(const Description& description) const;
};

/// Keeps the models of a theory, since one with higher derivatives is slow to make.
class ModelCache {
 public:
  explicit ModelCache(const Theory& theory) : theory_(&theory) {}

  [[nodiscard]] const Theory& theory() const { return *theory_; }
  /// It may be called from several threads.
  [[nodiscard]] std::shared_ptr<const Model> model(const ParameterValues& example);

 private:
  const Theory* theory_;
  std::mutex mutex_;
  std::map<ParameterValues, std::shared_ptr<const Model>> models_;
};

/// A variation as a function of the variable t, in which the equations are smooth. Usually x = t.
/// If x has one sign only, and the equations hold its square root, then |x| = t^2.
class Ray {
 public:
  Ray(ModelCache& models, const Hole& start, const Variation& variation);

  [[nodiscard]] const std::shared_ptr<const Model>& model() const { return model_; }
  [[nodiscard]] const std::string& names() const { return names_; }
  [[nodiscard]] int power() const { return variation_.power; }
  [[nodiscard]] int order() const { return (takes_root_ ? 2 : 1) * power(); }
  /// x^power / t^order.
  [[nodiscard]] double sign() const { return power() % 2 == 0 ? 1 : sense_; }

  [[nodiscard]] ParameterValues at(double t) const;
  /// The same ray from another point of its model.
  [[nodiscard]] Ray from(ParameterValues start) const;
  /// With that step, or a shorter one if the ranges of the parameters ask for it.
  [[nodiscard]] Stencil stencil(double step) const;

 private:
  [[nodiscard]] bool allows(double t) const;
  [[nodiscard]] bool holds_root(const Hole& start) const;

  const Description* description_;
  Variation variation_;
  std::string names_;
  ParameterValues start_;
  double sense_ = 1;
  bool two_sided_ = true;
  bool takes_root_ = false;
  std::shared_ptr<const Model> model_;
};

}  // namespace carillon
