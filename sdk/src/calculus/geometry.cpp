#include "carillon/sdk/geometry.hpp"

#include <algorithm>
#include <stdexcept>

namespace carillon::sdk {
namespace {

constexpr auto& axes = all_coordinates;

Jet cofactor(const Tensor& g, std::size_t row, std::size_t column) {
  const auto entry = [&](std::size_t i, std::size_t j) {
    return g(axes[i < row ? i : i + 1], axes[j < column ? j : j + 1]);
  };
  Jet minor;
  for (std::size_t j = 0; j < 3; ++j) {
    const std::size_t next = (j + 1) % 3;
    const std::size_t last = (j + 2) % 3;
    minor += entry(0, j) * (entry(1, next) * entry(2, last) - entry(1, last) * entry(2, next));
  }
  return (row + column) % 2 == 0 ? minor : -minor;
}

Jet determinant(const Tensor& g) {
  if (g.rank() != 2) {
    throw std::invalid_argument("a metric must have rank 2");
  }
  Jet result;
  for (std::size_t j = 0; j < 4; ++j) {
    result += g(axes[0], axes[j]) * cofactor(g, 0, j);
  }
  return result;
}

std::shared_ptr<const InverseMetric> inverse_of(const Tensor& g) {
  const Jet volume = determinant(g);
  if (unperturbed(volume).is_zero()) {
    throw std::invalid_argument("the metric is singular: is a diagonal component missing?");
  }
  auto inverse = std::make_shared<InverseMetric>();
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = i; j < 4; ++j) {
      (*inverse)[i][j] = (*inverse)[j][i] = cofactor(g, i, j) / volume;
    }
  }
  return inverse;
}

/// Fills a tensor with the symmetries of Riemann's from its independent components.
template <class Component>
Tensor curvature_like(const Tensor& metric, const Component& component) {
  Tensor result(4, metric.inverse());
  for (std::size_t first = 0; first < 16; ++first) {
    for (std::size_t second = first; second < 16; ++second) {
      const auto [a, b, c, d] =
          std::array{axes[first / 4], axes[first % 4], axes[second / 4], axes[second % 4]};
      if (a < b && c < d) {
        const Jet value = component(a, b, c, d);
        result(a, b, c, d) = result(b, a, d, c) = result(c, d, a, b) = result(d, c, b, a) = value;
        result(b, a, c, d) = result(a, b, d, c) = result(d, c, a, b) = result(c, d, b, a) = -value;
      }
    }
  }
  return result;
}

}  // namespace

Geometry::Geometry(const Tensor& metric, const Jet& radius)
    : metric_(metric.with_inverse(inverse_of(metric))),
      radius_(radius),
      determinant_(determinant(metric)),
      lower_christoffel_(3),
      christoffel_(3) {
  const Tensor& g = metric_;
  for (std::size_t pair = 0; pair < 16; ++pair) {
    const auto [b, c] = std::minmax(axes[pair / 4], axes[pair % 4]);
    for (const Coordinate a : axes) {
      const Jet lower = (partial(g(a, b), c) + partial(g(a, c), b) - partial(g(b, c), a)) / 2;
      lower_christoffel_(a, axes[pair / 4], axes[pair % 4]) = lower;
      for (std::size_t up = 0; up < 4; ++up) {
        christoffel_(axes[up], axes[pair / 4], axes[pair % 4]) +=
            (*g.inverse())[up][static_cast<std::size_t>(a)] * lower;
      }
    }
  }
}

// R_abcd = (g_ad,bc + g_bc,ad - g_ac,bd - g_bd,ac) / 2 + Gamma_ebc Gamma^e_ad - Gamma_ebd
// Gamma^e_ac
const Tensor& Geometry::riemann() const {
  if (!riemann_) {
    const auto second = [&](Coordinate a, Coordinate b, Coordinate c, Coordinate d) {
      return partial(partial(metric_(a, b), std::min(c, d)), std::max(c, d));
    };
    riemann_ = curvature_like(metric_, [&](Coordinate a, Coordinate b, Coordinate c, Coordinate d) {
      Jet value =
          (second(a, d, b, c) + second(b, c, a, d) - second(a, c, b, d) - second(b, d, a, c)) / 2;
      for (const Coordinate e : axes) {
        value += lower_christoffel_(e, b, c) * christoffel_(e, a, d);
        value -= lower_christoffel_(e, b, d) * christoffel_(e, a, c);
      }
      return value;
    });
  }
  return *riemann_;
}

Tensor Geometry::ricci() const {
  const auto [a, b, c] = indices<3>();
  Tensor result = riemann()(c, a, c, b).as(a, b);
  for (std::size_t pair = 0; pair < 16; ++pair) {
    const auto [low, high] = std::minmax(axes[pair / 4], axes[pair % 4]);
    result(high, low) = result(low, high);
  }
  return result;
}

Jet Geometry::ricci_scalar() const {
  const Index a;
  return ricci()(a, a).scalar();
}

Tensor Geometry::einstein() const { return ricci() - ricci_scalar() / 2 * metric_; }

Tensor Geometry::weyl() const {
  return riemann() - wedge_metric(ricci() / 2 - ricci_scalar() / 12 * metric_);
}

Tensor Geometry::wedge_metric(const Tensor& symmetric) const {
  const Tensor& g = metric_;
  const Tensor& s = symmetric;
  return curvature_like(g, [&](Coordinate a, Coordinate b, Coordinate c, Coordinate d) {
    return g(a, c) * s(b, d) - g(a, d) * s(b, c) - g(b, c) * s(a, d) + g(b, d) * s(a, c);
  });
}

Tensor Geometry::levi_civita() const {
  // r^2 stays outside the root, which keeps it on one branch for complex r. The sign is that of
  // dchi = -sin(theta) dtheta.
  const Jet volume = -radius_ * radius_ * sqrt(-determinant_ / pow(radius_, 4));
  Tensor result(4, metric_.inverse());
  std::array order = axes;
  do {
    int inversions = 0;
    for (std::size_t pair = 0; pair < 16; ++pair) {
      inversions += pair / 4 < pair % 4 && order[pair / 4] > order[pair % 4] ? 1 : 0;
    }
    result(order[0], order[1], order[2], order[3]) = inversions % 2 == 0 ? volume : -volume;
  } while (std::ranges::next_permutation(order).found);
  return result;
}

Tensor Geometry::dual(const Tensor& tensor) const {
  if (tensor.rank() < 2) {
    throw std::invalid_argument("dual() needs a tensor of rank 2 or more");
  }
  // Labels below zero cannot meet the slots' own.
  const Index e{-1};
  const Index f{-2};
  std::vector<Index> slots;
  slots.reserve(tensor.rank());
  for (int k = 0; k < tensor.rank(); ++k) {
    slots.push_back({k});
  }
  std::vector<Index> summed(slots.begin(), slots.end() - 2);
  summed.insert(summed.end(), {e, f});
  const Indexed epsilon = levi_civita()(slots[slots.size() - 2], slots.back(), e, f);
  return (Indexed(tensor, summed) * epsilon / 2).ordered(slots);
}

Tensor Geometry::nabla(const Tensor& tensor) const {
  const std::vector<Jet>& from = tensor.components();
  Tensor result(tensor.rank() + 1, metric_.inverse());
  for (std::size_t k = 0; k < result.components().size(); ++k) {
    const Coordinate along = axes[k / from.size()];
    const std::size_t own = k % from.size();
    Jet value = partial(from[own], along);
    for (std::size_t stride = 1; stride < from.size(); stride *= 4) {
      const std::size_t index = own / stride % 4;
      for (std::size_t e = 0; e < 4; ++e) {
        value -=
            christoffel_(axes[e], along, axes[index]) * from[own - index * stride + e * stride];
      }
    }
    result.components()[k] = value;
  }
  return result;
}

Tensor Geometry::nabla(const Jet& scalar) const {
  Tensor tensor(0);
  tensor.components().front() = scalar;
  return nabla(tensor);
}

Jet Geometry::box(const Jet& scalar) const {
  const Index a;
  return nabla(nabla(scalar))(a, a).scalar();
}

Tensor Geometry::exterior(const Tensor& one_form) const {
  Tensor result(2, metric_.inverse());
  for (const Coordinate a : axes) {
    for (const Coordinate b : axes) {
      result(a, b) = partial(one_form(b), a) - partial(one_form(a), b);
    }
  }
  return result;
}

}  // namespace carillon::sdk
