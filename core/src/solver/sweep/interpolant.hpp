// The polynomial that fills the gap between two solved points of a sweep, and its error.
//
// It passes through the k nodes nearest to the gap. With the barycentric weights
//
//   w_j = 1 / prod_(i != j) (x_j - x_i),
//
// the polynomial through all of them but node j misses that node by |sum_i w_i f_i| / |w_j|. So the
// two nodes at the ends of the gap each test a polynomial that was not built from them. That one
// has a degree less and twice the gap to span, and errs some ten times more than the one that is
// used.
//
// The error at a point is the larger miss, with a margin, plus the nodes' own errors times the
// sizes of their Lagrange polynomials. k is chosen to make that least.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "carillon/interface/grid.hpp"

namespace carillon {

struct Node {
  double x = 0;
  Complex value;
  double error = 0;
};

class Interpolant {
 public:
  /// Nodes further than this from the gap are not looked at.
  static constexpr std::size_t most_nodes = 20;

  /// For the gap after nodes[left]. The nodes rise in x. Empty if they are too few for a test.
  [[nodiscard]] static std::optional<Interpolant> after(std::span<const Node> nodes,
                                                        std::size_t left);

  /// The nodes that it passes through are these many, from this one on.
  [[nodiscard]] std::size_t first() const { return first_; }
  [[nodiscard]] std::size_t count() const { return nodes_.size(); }

  /// The error that it would have with exact nodes.
  [[nodiscard]] double own_error() const { return own_error_; }

  /// Within the gap: the Lagrange polynomials, and the value with its whole error.
  [[nodiscard]] std::vector<double> weights_at(double x) const;
  [[nodiscard]] Node at(double x) const;

 private:
  Interpolant(std::span<const Node> nodes, std::size_t first, double unit);

  /// How far a polynomial misses at the ends of the gap after nodes_[left].
  [[nodiscard]] double miss(std::size_t left) const;

  std::size_t first_;
  std::vector<Node> nodes_;
  /// The width of the gap. Lengths are in this unit, so that no product overflows.
  double unit_;
  std::vector<double> barycentric_;
  double own_error_ = 0;
};

}  // namespace carillon
