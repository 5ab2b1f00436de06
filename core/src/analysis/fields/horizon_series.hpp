// An observable near the horizon, where it may be a small difference of large terms.
//
// Over the asymptotic factor, each term is a power of h = r - r_H times a smooth function. The
// field equations can make the first orders of their sum vanish: psi_4 goes as h^2 where its terms
// go as 1. A numerical solution leaves its error in those orders, and there it outgrows the true
// value. So the sum is expanded about h = 0, and leading orders that are zero within their own
// error are dropped. Rounding grows as h^-2, so the expansion is a fit that hardly heeds the
// nearest samples.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "carillon/interface/grid.hpp"

namespace carillon {

/// An observable over the asymptotic factor. Height i at latitude j is entry i * latitudes + j.
struct HorizonSamples {
  /// From two resolutions.
  std::vector<Complex> fine;
  std::vector<Complex> coarse;
  /// The sum of the sizes of its terms.
  std::vector<double> terms;
};

class HorizonSeries {
 public:
  /// Where the samples are wanted, for a series that holds up to `reach`. No singularity may lie
  /// within twice that.
  [[nodiscard]] static std::vector<Complex> heights(double reach);

  /// Empty if no order vanishes, so that the plain sum is as good.
  [[nodiscard]] static std::optional<HorizonSeries> of(double reach, const HorizonSamples& samples);

  /// Writes the values at every latitude, for both resolutions, times `factor`. Returns what
  /// rounding may have left in them, which the two share.
  [[nodiscard]] double evaluate(double height, Complex factor, std::span<Complex> fine,
                                std::span<Complex> coarse) const;

 private:
  HorizonSeries(double reach, double power, const HorizonSamples& samples);

  /// The polynomial through `values`, at every latitude.
  [[nodiscard]] std::vector<Complex> interpolated(const std::vector<Complex>& values,
                                                  double height) const;
  [[nodiscard]] bool starts_with_zero() const;
  void drop_first_order();

  std::vector<Complex> nodes_;
  std::size_t latitudes_;
  /// The values at the nodes are the observable's over h to this power.
  double power_;
  /// At most what rounding and interpolation leave in them, and what the last terms add to them.
  double noise_ = 0;
  double last_terms_ = 0;
  int dropped_ = 0;
  std::vector<Complex> fine_;
  std::vector<Complex> coarse_;
};

}  // namespace carillon
