#include "sweep/interpolant.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace carillon {
namespace {

/// Fewer could lie on a curve by chance.
constexpr std::size_t fewest_nodes = 5;
/// One miss may be small by chance, too. It counts as at least this share of that of a node fewer.
constexpr double least_share_of_last = 0.2;
/// For a singularity that is nearer than the nodes are to each other.
constexpr double misses_in_error = 2;

}  // namespace

Interpolant::Interpolant(std::span<const Node> nodes, std::size_t first, double unit)
    : first_(first), nodes_(nodes.begin(), nodes.end()), unit_(unit) {
  for (const Node& node : nodes_) {
    double product = 1;
    for (const Node& other : nodes_) {
      product *= &other == &node ? 1 : (node.x - other.x) / unit_;
    }
    barycentric_.push_back(1 / product);
  }
}

// A gap that is much wider than its neighbours is tested poorly at its ends. The product over the
// nodes in its middle then sets the scale; on even nodes the two agree.
double Interpolant::miss(std::size_t left) const {
  const double middle = (nodes_[left].x + nodes_[left + 1].x) / 2;
  Complex difference;
  double in_middle = std::numbers::pi;
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    difference += barycentric_[j] * (nodes_[j].value - nodes_[left].value);
    in_middle *= std::abs(middle - nodes_[j].x) / unit_;
  }
  return std::abs(difference) * std::max({in_middle, 1 / std::abs(barycentric_[left]),
                                          1 / std::abs(barycentric_[left + 1])});
}

std::optional<Interpolant> Interpolant::after(std::span<const Node> nodes, std::size_t left) {
  const double middle = (nodes[left].x + nodes[left + 1].x) / 2;
  std::optional<Interpolant> best;
  double least = std::numeric_limits<double>::infinity();
  double last_miss = 0;
  for (std::size_t first = left, end = left + 2;
       end - first < std::min(most_nodes, nodes.size());) {
    if (end == nodes.size() || (first > 0 && middle - nodes[first - 1].x < nodes[end].x - middle)) {
      --first;
    } else {
      ++end;
    }
    Interpolant next(nodes.subspan(first, end - first), first, nodes[left + 1].x - nodes[left].x);
    const double miss = next.miss(left - first);
    next.own_error_ = misses_in_error * std::max(miss, least_share_of_last * last_miss);
    last_miss = miss;
    if (const double error = next.at(middle).error; next.count() >= fewest_nodes && error < least) {
      least = error;
      best = std::move(next);
    }
  }
  return best;
}

std::vector<double> Interpolant::weights_at(double x) const {
  std::vector<double> weights = barycentric_;
  double product = 1;
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    const double distance = (x - nodes_[j].x) / unit_;
    product *= distance;
    weights[j] /= distance;
  }
  for (double& weight : weights) {
    weight *= product;
  }
  return weights;
}

Node Interpolant::at(double x) const {
  const std::vector<double> weights = weights_at(x);
  // The weights add up to 1 only within their rounding, so they are applied to differences.
  const Complex base = nodes_[nodes_.size() / 2].value;
  Node result{x, 0, own_error_};
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    result.value += weights[j] * (nodes_[j].value - base);
    result.error += std::abs(weights[j]) * nodes_[j].error;
  }
  result.value += base;
  return result;
}

}  // namespace carillon
