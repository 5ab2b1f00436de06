// Tensors in index notation. Every index is stored lowered, and an index that appears twice is
// summed with the inverse metric, so that R_acbd u^c u^d reads
//
//   const auto [a, b, c, d] = indices<4>();
//   const Tensor tidal = (riemann(a, c, b, d) * u(c) * u(d)).as(a, b);
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <vector>

#include "carillon/sdk/jet.hpp"

namespace carillon::sdk {

inline constexpr std::array<Coordinate, 4> all_coordinates{Coordinate::t, Coordinate::r,
                                                           Coordinate::chi, Coordinate::phi};

struct Index {
  int label = 0;
  friend bool operator==(const Index&, const Index&) = default;
};

/// N distinct indices. Every call gives the same ones, so take all that one formula needs at once.
template <std::size_t N>
constexpr std::array<Index, N> indices() {
  std::array<Index, N> result{};
  for (std::size_t k = 0; k < N; ++k) {
    result[k].label = static_cast<int>(k);
  }
  return result;
}

/// The components of a vector with its index up, as in a frame or a tetrad.
using Direction = std::array<Jet, 4>;
using InverseMetric = std::array<Direction, 4>;

class Indexed;

class Tensor {
 public:
  /// All zero. It learns the metric from the first tensor it meets that knows it.
  explicit Tensor(int rank, std::shared_ptr<const InverseMetric> inverse = nullptr);

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] const std::shared_ptr<const InverseMetric>& inverse() const { return inverse_; }
  [[nodiscard]] Tensor with_inverse(std::shared_ptr<const InverseMetric> inverse) const;

  /// The 4^rank components, the last index varying fastest.
  [[nodiscard]] const std::vector<Jet>& components() const { return components_; }
  [[nodiscard]] std::vector<Jet>& components() { return components_; }

  /// One component: g(t, phi).
  template <std::same_as<Coordinate>... Rest>
  Jet& operator()(Coordinate first, Rest... rest) {
    return components_[offset({first, rest...})];
  }
  template <std::same_as<Coordinate>... Rest>
  const Jet& operator()(Coordinate first, Rest... rest) const {
    return components_[offset({first, rest...})];
  }

  /// Sets a component of a symmetric tensor of rank 2, and its mirror image.
  void set_symmetric(Coordinate a, Coordinate b, const Jet& value);

  /// The tensor in a formula: ricci(a, b).
  template <std::same_as<Index>... Rest>
  Indexed operator()(Index first, Rest... rest) const;

  template <class... Slots>
  Jet& operator()(Slots... /*slots*/) const
      requires(!(std::same_as<Slots, Coordinate> && ...) && !(std::same_as<Slots, Index> && ...)) {
    mistake::wrong_slots<Slots...>();
    std::abort();
  }

  /// The tensor with one direction in each slot.
  [[nodiscard]] Jet along(const std::vector<Direction>& directions) const;

 private:
  [[nodiscard]] std::size_t offset(std::initializer_list<Coordinate> slots) const;

  int rank_;
  std::vector<Jet> components_;
  std::shared_ptr<const InverseMetric> inverse_;
};

Tensor operator+(const Tensor& a, const Tensor& b);
Tensor operator-(const Tensor& a, const Tensor& b);
Tensor operator-(const Tensor& a);
Tensor operator*(const Jet& factor, const Tensor& a);
Tensor operator*(const Tensor& a, const Jet& factor);
Tensor operator/(const Tensor& a, const Jet& divisor);

template <std::same_as<Tensor> T>
Tensor operator*(const T& a, const T& /*b*/) {
  mistake::product_without_indices<T>();
  return a;
}

/// A formula with free indices.
class Indexed {
 public:
  /// Sums over any index that appears twice.
  Indexed(Tensor tensor, std::vector<Index> labels);

  /// The tensor whose slots are the free indices in this order.
  template <std::same_as<Index>... Rest>
  [[nodiscard]] Tensor as(Index first, Rest... rest) const {
    return ordered({first, rest...});
  }

  /// The value of a formula with no free index.
  [[nodiscard]] Jet scalar() const;

  [[nodiscard]] Tensor ordered(const std::vector<Index>& order) const;
  [[nodiscard]] const Tensor& tensor() const { return tensor_; }
  [[nodiscard]] const std::vector<Index>& labels() const { return labels_; }

  template <class Closed>
  operator Closed() const requires(std::same_as<Closed, Tensor> || std::same_as<Closed, Jet>) {
    mistake::unfinished_formula<Closed>();
    std::abort();
  }

 private:
  Tensor tensor_;
  std::vector<Index> labels_;
};

Indexed operator+(const Indexed& a, const Indexed& b);
Indexed operator-(const Indexed& a, const Indexed& b);
Indexed operator-(const Indexed& a);
Indexed operator*(const Indexed& a, const Indexed& b);
Indexed operator*(const Jet& factor, const Indexed& a);
Indexed operator*(const Indexed& a, const Jet& factor);
Indexed operator/(const Indexed& a, const Jet& divisor);

template <std::same_as<Index>... Rest>
Indexed Tensor::operator()(Index first, Rest... rest) const {
  return Indexed(*this, {first, rest...});
}

}  // namespace carillon::sdk
