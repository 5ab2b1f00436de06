// Which spectral coefficients are unknowns, and where each stands in a vector.
#pragma once

#include <vector>

#include "algebra/algebra.hpp"
#include "discrete/contour_series.hpp"

namespace carillon {

/// The radial coefficients of one multipole of one field.
struct Series {
  int field = 0;
  int l = 0;
  int size = 0;
  int offset = 0;

  friend bool operator==(const Series&, const Series&) = default;
};

class Layout {
 public:
  /// If series are added in order of l, the Gram matrix is nearly banded.
  void add(int field, int l, int size);

  [[nodiscard]] const std::vector<Series>& series() const { return series_; }
  [[nodiscard]] int size() const;
  [[nodiscard]] int longest_series() const;
  [[nodiscard]] int highest_l() const { return highest_l_; }

  /// Coefficients that the expansion lacks are zero, and those that the layout lacks are dropped.
  [[nodiscard]] Vector pack(const ContourSeries& expansion, const Contour& contour) const;
  [[nodiscard]] ContourSeries unpack(const Vector& coefficients, const Contour& contour) const;

  friend bool operator==(const Layout&, const Layout&) = default;

 private:
  std::vector<Series> series_;
  int highest_l_ = 0;
};

}  // namespace carillon
