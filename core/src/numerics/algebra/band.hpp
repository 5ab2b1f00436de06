// The part of a square matrix that lies near its diagonal, counted in blocks.
#pragma once

#include <algorithm>
#include <vector>

namespace carillon {

struct Band {
  /// Where each block starts, and last the size of the matrix.
  std::vector<int> starts;
  /// Blocks further apart than this count as zero, and are neither read nor written.
  int reach = 0;
  /// Whether the last block is a border, which is coupled to all the others.
  bool bordered = false;

  [[nodiscard]] static Band whole(int size) { return {{0, size}}; }

  [[nodiscard]] int blocks() const { return static_cast<int>(starts.size()) - 1; }
  [[nodiscard]] bool is_whole() const { return reach >= blocks() - 1; }
  [[nodiscard]] int block_of(int index) const {
    return static_cast<int>(std::ranges::upper_bound(starts, index) - starts.begin()) - 1;
  }
  /// Of the columns of a block.
  [[nodiscard]] int first_row(int block) const {
    return bordered && block == blocks() - 1 ? 0 : starts[std::max(block - reach, 0)];
  }
};

}  // namespace carillon
