// The rows of one mode along one parameter: which of them to solve, and what the others are.
// Nothing is solved here.
//
// A few rows are solved first, spread as Chebyshev's points are. A gap between two solved rows is
// filled once its Interpolant meets the goal at every row in it. Otherwise the row in its middle is
// solved. So the first and the last row are always solved, no row is solved that was not asked for,
// and where omega is not smooth every row is. No polynomial reaches across a row that failed.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "carillon/results/results.hpp"
#include "sweep/interpolant.hpp"

namespace carillon {

/// With fewer rows than this, little would be saved.
inline constexpr std::size_t shortest_line = 16;

struct LineOptions {
  /// The user's, which decides a row's status.
  double tolerance = 0;
  /// The error to aim at. It is less where the rows are in turn the nodes of another line.
  double goal = 0;
  /// Whether the rows that are filled in get their eigenfunctions.
  bool details = true;
  /// The label's.
  int l = 0;
};

class Line {
 public:
  using Fill = std::function<void(std::size_t row, ModeResult)>;

  /// `x` rises, and is a variable in which omega is smooth.
  Line(std::vector<double> x, const LineOptions& options);

  /// Fills what can be filled, and returns the rows to solve next, in order. None means that the
  /// line is finished. Call it again once they have all been added.
  [[nodiscard]] std::vector<std::size_t> review(const Fill& fill);

  /// Any open row may be added, not only one that was asked for.
  void add(std::size_t row, const ModeResult& solved);
  [[nodiscard]] bool is_open(std::size_t row) const { return open_[row]; }

  /// Whether interpolation has failed, so that all the open rows are to be solved.
  [[nodiscard]] bool has_given_up() const { return given_up_; }

 private:
  /// Open rows between two solved ones.
  struct Gap {
    std::size_t left = 0;
    std::size_t right = 0;
    /// Whether it will not be filled unless it is split itself.
    bool urgent = true;
  };

  [[nodiscard]] std::vector<std::size_t> first_rows() const;
  [[nodiscard]] std::vector<std::size_t> open_rows() const;
  [[nodiscard]] std::vector<std::size_t> middles_of(std::vector<Gap> gaps) const;
  /// The row between two others, exclusive, that is nearest to an angle.
  [[nodiscard]] std::size_t row_near(double angle, std::size_t left, std::size_t right) const;
  /// Returns whether the gap is filled.
  [[nodiscard]] bool try_to_fill(Gap& gap, const Fill& fill);
  [[nodiscard]] bool is_good_enough(const Gap& gap, const Interpolant& curve) const;
  void fill_gap(const Gap& gap, const Interpolant& curve,
                std::span<const Expansion* const> expansions, const Fill& fill);

  std::vector<double> x_;
  /// Chebyshev's points are evenly spaced in this.
  std::vector<double> angles_;
  LineOptions options_;
  std::vector<bool> open_;
  std::map<std::size_t, ModeResult> solved_;
  bool started_ = false;
  bool given_up_ = false;
};

}  // namespace carillon
