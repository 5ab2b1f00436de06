#include "discrete/layout.hpp"

#include <algorithm>

namespace carillon {

void Layout::add(int field, int l, int size) {
  series_.push_back({field, l, size, this->size()});
  highest_l_ = std::max(highest_l_, l);
}

int Layout::size() const {
  return series_.empty() ? 0 : series_.back().offset + series_.back().size;
}

int Layout::longest_series() const {
  return series_.empty() ? 0 : std::ranges::max(series_, {}, &Series::size).size;
}

Vector Layout::pack(const ContourSeries& expansion, const Contour& contour) const {
  Vector result = Vector::Zero(size());
  for (const RadialSeries& from : moved_to(expansion, contour).series) {
    for (const Series& to : series_) {
      if (to.field == from.field && to.l == from.l) {
        std::copy_n(from.coefficients.begin(),
                    std::min<std::size_t>(to.size, from.coefficients.size()), &result[to.offset]);
      }
    }
  }
  return result;
}

ContourSeries Layout::unpack(const Vector& coefficients, const Contour& contour) const {
  ContourSeries result{contour, {}};
  for (const Series& series : series_) {
    const Complex* first = &coefficients[series.offset];
    result.series.push_back({series.field, series.l, {first, first + series.size}});
  }
  return result;
}

}  // namespace carillon
