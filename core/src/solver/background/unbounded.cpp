#include "background/unbounded.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <tuple>

#include "bases/radial_basis.hpp"
#include "carillon/interface/cosmological_horizon.hpp"

namespace carillon {
namespace {

// With u = r_c - r and y = x - r_H + r_c, the product u y is constant. Lah's numbers L then give
//
//   d_r^n = u^-n sum_k L(n, k) y^k d_x^k,   d_x^n = (-y)^-n sum_k L(n, k) (-u)^k d_r^k.
double lah(int n, int k) {
  double result = binomial(n - 1, k - 1);
  for (int j = k + 1; j <= n; ++j) {
    result *= j;
  }
  return result;
}

Complex power(Complex base, int exponent) {
  Complex result = 1;
  for (int k = 0; k < exponent; ++k) {
    result *= base;
  }
  return result;
}

struct Map {
  double outer = 0;
  /// r_c - r_H.
  double gap = 0;

  [[nodiscard]] Complex y(Complex height) const { return height + outer; }
  [[nodiscard]] Complex u(Complex height) const { return outer * gap / y(height); }
  /// r - r_H, from x - r_H.
  [[nodiscard]] Complex bounded(Complex height) const { return gap * height / y(height); }

  [[nodiscard]] std::vector<Complex> bounded(std::span<const Complex> heights) const {
    std::vector<Complex> result;
    for (const Complex height : heights) {
      result.push_back(bounded(height));
    }
    return result;
  }
};

class MappedEquations final : public LinearizedEquations {
 public:
  MappedEquations(const LinearizedEquations& own, const Map& map) : own_(&own), map_(map) {
    std::map<std::tuple<int, int, int, int, int, int>, std::size_t> index;
    for (std::size_t from = 0; from < own.terms().size(); ++from) {
      Term term = own.terms()[from];
      Derivative& d = term.derivative;
      for (const int order = d.r; d.r >= std::min(order, 1); --d.r) {
        const auto [entry, is_new] =
            index.try_emplace({term.equation, term.field, d.t, d.r, d.chi, d.phi}, terms_.size());
        if (is_new) {
          terms_.push_back(term);
        }
        shares_.push_back({from, entry->second, order, d.r});
      }
    }
  }

  [[nodiscard]] const std::vector<std::string>& names() const override { return own_->names(); }
  [[nodiscard]] std::vector<int> spin_weights() const override { return own_->spin_weights(); }
  [[nodiscard]] const std::vector<Term>& terms() const override { return terms_; }
  [[nodiscard]] Complex frequency_factor(int t, Complex omega) const override {
    return own_->frequency_factor(t, omega);
  }

  void coefficients(const Grid& grid, std::span<Complex> values) const override {
    const std::vector<Complex> heights = map_.bounded(grid.height);
    std::vector<Complex> own(own_->terms().size() * grid.size());
    own_->coefficients({heights, grid.chi}, own);
    std::ranges::fill(values, 0);
    for (std::size_t i = 0; i < heights.size(); ++i) {
      const Complex y = map_.y(grid.height[i]);
      const Complex inverse_u = 1.0 / map_.u(grid.height[i]);
      for (const auto& [from, to, n, k] : shares_) {
        const Complex factor = n == 0 ? 1.0 : lah(n, k) * power(y, k) * power(inverse_u, n);
        for (std::size_t p = i * grid.chi.size(); p < (i + 1) * grid.chi.size(); ++p) {
          values[to * grid.size() + p] += factor * own[from * grid.size() + p];
        }
      }
    }
  }

 private:
  /// The plugin's term with d_r^n adds to the term with d_x^k.
  struct Share {
    std::size_t from = 0;
    std::size_t to = 0;
    int n = 0;
    int k = 0;
  };

  const LinearizedEquations* own_;
  Map map_;
  std::vector<Term> terms_;
  std::vector<Share> shares_;
};

class UnboundedHole final : public BlackHole,
                            public BackgroundMetric,
                            public AsymptoticFactors,
                            public Observables,
                            public GaugeTransformations {
 public:
  UnboundedHole(std::unique_ptr<BlackHole> own, double outer)
      : own_(std::move(own)), map_{outer, outer - own_->background().horizon().radius} {
    if (!(map_.gap > 0 && std::isfinite(outer))) {
      throw std::domain_error("the cosmological horizon does not lie outside the hole's");
    }
  }

  [[nodiscard]] const BackgroundMetric& background() const override { return *this; }
  [[nodiscard]] const AsymptoticFactors& factors() const override { return *this; }
  [[nodiscard]] const LinearizedEquations& equations() const override {
    return mapped(equations_, own_->equations());
  }

  [[nodiscard]] Horizon horizon() const override {
    Horizon horizon = own_->background().horizon();
    horizon.clearance *= map_.outer / (map_.gap + horizon.clearance);
    return horizon;
  }
  [[nodiscard]] std::vector<double> quantities() const override {
    return own_->background().quantities();
  }
  void components(const Grid& grid, std::span<Complex> values) const override {
    const std::vector<Complex> heights = map_.bounded(grid.height);
    own_->background().components({heights, grid.chi}, values);
    for (std::size_t p = 0; p < grid.size(); ++p) {
      const Complex height = grid.height[p / grid.chi.size()];
      const Complex slope = map_.u(height) / map_.y(height);
      for (std::size_t other = 0; other < 4; ++other) {
        values[(4 + other) * grid.size() + p] *= slope;
        values[(4 * other + 1) * grid.size() + p] *= slope;
      }
    }
  }

  void log_factor(int field, const Wave& wave, Complex height,
                  std::span<Complex> derivatives) const override {
    own_->factors().log_factor(field, wave, map_.bounded(height), derivatives);
    const Complex u = map_.u(height);
    const Complex inverse_y = 1.0 / map_.y(height);
    for (int n = static_cast<int>(derivatives.size()) - 1; n > 0; --n) {
      Complex sum;
      for (int k = 1; k <= n; ++k) {
        sum += lah(n, k) * power(-u, k) * derivatives[k];
      }
      derivatives[n] = sum * power(-inverse_y, n);
    }
  }

  [[nodiscard]] const LinearizedEquations& observables() const override {
    return mapped(observables_, own_->find<Observables>()->observables());
  }
  [[nodiscard]] const std::vector<std::string>& generators() const override {
    return own_->find<GaugeTransformations>()->generators();
  }
  [[nodiscard]] const LinearizedEquations& response() const override {
    return mapped(response_, own_->find<GaugeTransformations>()->response());
  }

  /// Any other capability would speak of r, and is hidden.
  [[nodiscard]] const void* capability(std::string_view wanted, int number) const override {
    const void* own = own_->capability(wanted, number);
    if (own != nullptr && wanted == Observables::name) {
      return static_cast<const Observables*>(this);
    }
    if (own != nullptr && wanted == GaugeTransformations::name) {
      return static_cast<const GaugeTransformations*>(this);
    }
    return wanted == CosmologicalHorizon::name ? own : nullptr;
  }

 private:
  const MappedEquations& mapped(std::optional<MappedEquations>& slot,
                                const LinearizedEquations& own) const {
    const std::scoped_lock lock(mutex_);
    return slot ? *slot : slot.emplace(own, map_);
  }

  std::unique_ptr<BlackHole> own_;
  Map map_;
  mutable std::mutex mutex_;
  mutable std::optional<MappedEquations> equations_;
  mutable std::optional<MappedEquations> observables_;
  mutable std::optional<MappedEquations> response_;
};

}  // namespace

std::unique_ptr<BlackHole> unbounded(std::unique_ptr<BlackHole> hole) {
  const auto* second = hole ? hole->find<CosmologicalHorizon>() : nullptr;
  if (second == nullptr) {
    return hole;
  }
  const double outer = second->outer_radius();
  return std::make_unique<UnboundedHole>(std::move(hole), outer);
}

double unbounded_height(const BlackHole& hole, double height) {
  const auto* second = hole.find<CosmologicalHorizon>();
  if (second == nullptr) {
    return height;
  }
  const double outer = second->outer_radius();
  const double left = outer - hole.background().horizon().radius - height;
  return left > 0 ? outer * height / left : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace carillon
