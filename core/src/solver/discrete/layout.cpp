#include "discrete/layout.hpp"

#include <algorithm>

#include "discrete/expansions.hpp"

namespace carillon {

void Layout::add(int field, int l, int size) { series_.push_back({field, l, size, this->size()}); }

int Layout::size() const {
  return series_.empty() ? 0 : series_.back().offset + series_.back().size;
}

int Layout::longest_series() const {
  return series_.empty() ? 0 : std::ranges::max(series_, {}, &Series::size).size;
}

Vector Layout::pack(const Expansion& expansion, Complex scale) const {
  Vector result = Vector::Zero(size());
  for (const RadialSeries& from : rescaled(expansion, scale).series) {
    for (const Series& to : series_) {
      if (to.field == from.field && to.l == from.l) {
        std::copy_n(from.coefficients.begin(),
                    std::min<std::size_t>(to.size, from.coefficients.size()), &result[to.offset]);
      }
    }
  }
  return result;
}

Expansion Layout::unpack(const Vector& coefficients, Complex scale) const {
  Expansion result{scale, {}};
  for (const Series& series : series_) {
    const Complex* first = &coefficients[series.offset];
    result.series.push_back({series.field, series.l, {first, first + series.size}});
  }
  return result;
}

}  // namespace carillon
