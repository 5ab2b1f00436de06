#include "carillon/sdk/tensor.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

namespace carillon::sdk {
namespace {

constexpr int highest_rank = 8;

std::size_t count_for(std::size_t rank) { return std::size_t{1} << (2 * rank); }

/// The distance between components that differ by one in a slot.
std::size_t stride_of(std::size_t slot, std::size_t rank) { return count_for(rank - 1 - slot); }

std::size_t digit(std::size_t offset, std::size_t slot, std::size_t rank) {
  return offset / stride_of(slot, rank) % 4;
}

std::size_t slot_of(const std::vector<Index>& labels, Index label) {
  return std::ranges::find(labels, label) - labels.begin();
}

std::shared_ptr<const InverseMetric> either_inverse(const Tensor& a, const Tensor& b) {
  return a.inverse() ? a.inverse() : b.inverse();
}

Tensor raised(const Tensor& tensor, std::size_t slot) {
  if (!tensor.inverse()) {
    throw std::invalid_argument(
        "an index is summed on tensors that know no metric; take them from the Geometry");
  }
  Tensor result(tensor.rank(), tensor.inverse());
  const std::size_t stride = stride_of(slot, tensor.rank());
  for (std::size_t k = 0; k < result.components().size(); ++k) {
    const std::size_t up = digit(k, slot, tensor.rank());
    for (std::size_t down = 0; down < 4; ++down) {
      result.components()[k] +=
          (*tensor.inverse())[up][down] * tensor.components()[k - up * stride + down * stride];
    }
  }
  return result;
}

/// For each value of the indices `running`, the offset that they contribute in a tensor labelled
/// `labels`.
std::vector<std::size_t> offsets(const std::vector<Index>& running,
                                 const std::vector<Index>& labels) {
  std::vector<std::size_t> result(count_for(running.size()));
  for (std::size_t k = 0; k < result.size(); ++k) {
    for (std::size_t slot = 0; slot < labels.size(); ++slot) {
      if (const std::size_t at = slot_of(running, labels[slot]); at < running.size()) {
        result[k] += digit(k, at, running.size()) * stride_of(slot, labels.size());
      }
    }
  }
  return result;
}

}  // namespace

Tensor::Tensor(int rank, std::shared_ptr<const InverseMetric> inverse)
    : rank_(rank), inverse_(std::move(inverse)) {
  if (rank < 0 || rank > highest_rank) {
    throw std::invalid_argument("a tensor has rank " + std::to_string(rank) +
                                "; contract some indices first, to stay within rank 8");
  }
  components_.resize(count_for(rank));
}

Tensor Tensor::with_inverse(std::shared_ptr<const InverseMetric> inverse) const {
  Tensor result = *this;
  result.inverse_ = std::move(inverse);
  return result;
}

std::size_t Tensor::offset(std::initializer_list<Coordinate> slots) const {
  if (std::ssize(slots) != rank_) {
    throw std::invalid_argument("a tensor of rank " + std::to_string(rank_) + " is given " +
                                std::to_string(slots.size()) + " coordinates");
  }
  std::size_t result = 0;
  for (const Coordinate slot : slots) {
    result = 4 * result + static_cast<std::size_t>(slot);
  }
  return result;
}

void Tensor::set_symmetric(Coordinate a, Coordinate b, const Jet& value) {
  (*this)(a, b) = (*this)(b, a) = value;
}

Jet Tensor::along(const std::vector<Direction>& directions) const {
  if (std::ssize(directions) != rank_) {
    throw std::invalid_argument("along() needs one direction for each slot of the tensor");
  }
  std::vector<Jet> remaining = components_;
  for (auto direction = directions.rbegin(); direction != directions.rend(); ++direction) {
    std::vector<Jet> contracted(remaining.size() / 4);
    for (std::size_t k = 0; k < remaining.size(); ++k) {
      contracted[k / 4] += remaining[k] * (*direction)[k % 4];
    }
    remaining = std::move(contracted);
  }
  return remaining.front();
}

Tensor operator+(const Tensor& a, const Tensor& b) {
  if (a.rank() != b.rank()) {
    throw std::invalid_argument("tensors of rank " + std::to_string(a.rank()) + " and " +
                                std::to_string(b.rank()) + " are added");
  }
  Tensor result = a.with_inverse(either_inverse(a, b));
  for (std::size_t k = 0; k < result.components().size(); ++k) {
    result.components()[k] += b.components()[k];
  }
  return result;
}

Tensor operator*(const Jet& factor, const Tensor& a) {
  Tensor result = a;
  for (Jet& component : result.components()) {
    component *= factor;
  }
  return result;
}

Tensor operator-(const Tensor& a) { return Jet(-1) * a; }
Tensor operator-(const Tensor& a, const Tensor& b) { return a + -b; }
Tensor operator*(const Tensor& a, const Jet& factor) { return factor * a; }
Tensor operator/(const Tensor& a, const Jet& divisor) { return (1 / divisor) * a; }

Indexed::Indexed(Tensor tensor, std::vector<Index> labels)
    : tensor_(std::move(tensor)), labels_(std::move(labels)) {
  if (std::ssize(labels_) != tensor_.rank()) {
    throw std::invalid_argument("a tensor of rank " + std::to_string(tensor_.rank()) +
                                " is given " + std::to_string(labels_.size()) + " indices");
  }
  for (std::size_t slot = 0; slot < labels_.size();) {
    const Index label = labels_[slot];
    const auto occurrences = std::ranges::count(labels_, label);
    if (occurrences == 1) {
      ++slot;
      continue;
    }
    if (occurrences > 2) {
      throw std::invalid_argument("an index appears more than twice on one tensor");
    }
    const Tensor mixed = raised(tensor_, slot);
    std::vector<Index> free = labels_;
    std::erase(free, label);
    const std::vector<std::size_t> kept = offsets(free, labels_);
    tensor_ = Tensor(static_cast<int>(free.size()), mixed.inverse());
    for (const std::size_t summed : offsets({label}, labels_)) {
      for (std::size_t k = 0; k < kept.size(); ++k) {
        tensor_.components()[k] += mixed.components()[kept[k] + summed];
      }
    }
    labels_ = std::move(free);
  }
}

Tensor Indexed::ordered(const std::vector<Index>& order) const {
  if (!std::ranges::is_permutation(order, labels_)) {
    throw std::invalid_argument("the free indices differ between two parts of a formula (" +
                                std::to_string(labels_.size()) + " on one side, " +
                                std::to_string(order.size()) + " on the other)");
  }
  Tensor result(tensor_.rank(), tensor_.inverse());
  const std::vector<std::size_t> source = offsets(order, labels_);
  for (std::size_t k = 0; k < source.size(); ++k) {
    result.components()[k] = tensor_.components()[source[k]];
  }
  return result;
}

Jet Indexed::scalar() const { return ordered({}).components().front(); }

Indexed operator*(const Indexed& a, const Indexed& b) {
  // Raising the smaller factor takes fewer operations.
  if (a.tensor().rank() < b.tensor().rank()) {
    return b * a;
  }
  std::vector<Index> summed;
  std::vector<Index> free = a.labels();
  Tensor upper = b.tensor().with_inverse(either_inverse(a.tensor(), b.tensor()));
  for (const Index label : b.labels()) {
    if (std::erase(free, label) > 0) {
      summed.push_back(label);
      upper = raised(upper, slot_of(b.labels(), label));
    } else {
      free.push_back(label);
    }
  }
  Tensor result(static_cast<int>(free.size()), upper.inverse());
  const std::vector<std::size_t> a_free = offsets(free, a.labels());
  const std::vector<std::size_t> b_free = offsets(free, b.labels());
  const std::vector<std::size_t> a_summed = offsets(summed, a.labels());
  const std::vector<std::size_t> b_summed = offsets(summed, b.labels());
  for (std::size_t k = 0; k < a_free.size(); ++k) {
    for (std::size_t s = 0; s < a_summed.size(); ++s) {
      result.components()[k] += a.tensor().components()[a_free[k] + a_summed[s]] *
                                upper.components()[b_free[k] + b_summed[s]];
    }
  }
  return {result, free};
}

Indexed operator+(const Indexed& a, const Indexed& b) {
  return {a.tensor() + b.ordered(a.labels()), a.labels()};
}

Indexed operator*(const Jet& factor, const Indexed& a) { return {factor * a.tensor(), a.labels()}; }
Indexed operator-(const Indexed& a) { return Jet(-1) * a; }
Indexed operator-(const Indexed& a, const Indexed& b) { return a + -b; }
Indexed operator*(const Indexed& a, const Jet& factor) { return factor * a; }
Indexed operator/(const Indexed& a, const Jet& divisor) { return (1 / divisor) * a; }

}  // namespace carillon::sdk
