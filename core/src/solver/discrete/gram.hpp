// Blocks of A^H A for a GridOperator A, by sum factorisation. With B^(k) the k-th derivative of a
// radial polynomial, column (s, n) of A is sum_k F_(s,k) B_n^(k), so that
//
//   (A^H A)_(s,n),(s',n') = sum_(i,k,k') conj(B_n^(k)(z_i)) W_(s,k),(s',k')(i) B_n'^(k')(z_i),
//
// where W sums conj(F) F over the angular tests. At N functions in each
// direction this costs N^5 for the whole matrix, where multiplying dense matrices costs N^6.
#pragma once

#include <vector>

#include "discrete/grid_operator.hpp"

namespace carillon {

class Gram {
 public:
  explicit Gram(const GridOperator& op);

  /// Writes the blocks in the columns of one series, from `first_series` down to the diagonal.
  void blocks(int first_series, int column_series, Matrix& matrix) const;

 private:
  const Collocation* collocation_;
  /// F for each series.
  std::vector<std::vector<Pack>> profiles_;
  /// For each series, one more than the highest k at which F is not zero.
  std::vector<int> orders_;
  /// B_n^(k)(z_i) as [pack of n][k][i].
  std::vector<Pack> basis_by_degree_;
};

}  // namespace carillon
