#include "discrete/sampling.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "algebra/stopping.hpp"

namespace carillon {

std::vector<Complex> sample_in_parallel(const Grid& grid, std::size_t count,
                                        const GridFunction& evaluate) {
  constexpr std::size_t band = 8;
  std::vector<Complex> values(count * grid.size());
  const std::size_t bands = (grid.height.size() + band - 1) / band;
  tbb::parallel_for(std::size_t{0}, bands, [&](std::size_t index) {
    heed_stop();
    const std::size_t first = index * band;
    const Grid part{grid.height.subspan(first, std::min(band, grid.height.size() - first)),
                    grid.chi};
    std::vector<Complex> own(count * part.size());
    evaluate(part, own);
    for (std::size_t k = 0; k < count; ++k) {
      std::copy_n(&own[k * part.size()], part.size(),
                  &values[k * grid.size() + first * grid.chi.size()]);
    }
  });
  return values;
}

}  // namespace carillon
