#include "discrete/gram.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>

#include "carillon/interface/vectorized.hpp"

namespace carillon {
namespace {

/// Adds sum_j conj(left[j]) right[j][k] to sums[k], for k < Count. Both advance by `stride`.
template <int Count>
void correlate(const Pack* left, const Pack* right, int points, int stride, Pack* sums) {
  // Two accumulators for each sum keep the chains of additions short.
  std::array<Pack, Count> from_real{};
  std::array<Pack, Count> from_imaginary{};
  for (int j = 0; j < points; ++j, left += stride, right += stride) {
    for (int k = 0; k < Count; ++k) {
      from_real[k].re += left->re * right[k].re;
      from_real[k].im += left->re * right[k].im;
      from_imaginary[k].re += left->im * right[k].im;
      from_imaginary[k].im -= left->im * right[k].re;
    }
  }
  for (int k = 0; k < Count; ++k) {
    sums[k].re += from_real[k].re + from_imaginary[k].re;
    sums[k].im += from_real[k].im + from_imaginary[k].im;
  }
}

/// W as [pack][order of the left series][order of the right series].
CARILLON_VECTORIZED void angular_sums(const Collocation& c, const Pack* left, const Pack* right,
                                      Pack* w) {
  const auto tests = static_cast<int>(c.tests.size());
  for (int at = 0; at < c.packs() * c.orders; ++at) {
    const int start = at / c.orders * tests * c.orders;
    for (int first = 0; first < c.orders; first += 3) {
      const Pack* a = &left[start + at % c.orders];
      const Pack* b = &right[start + first];
      Pack* sums = &w[at * c.orders + first];
      if (c.orders - first == 1) {
        correlate<1>(a, b, tests, c.orders, sums);
      } else if (c.orders - first == 2) {
        correlate<2>(a, b, tests, c.orders, sums);
      } else {
        correlate<3>(a, b, tests, c.orders, sums);
      }
    }
  }
}

/// The sum over i, k and k', for one pack of rows and every column. `half` is room for the sum
/// over k.
CARILLON_VECTORIZED void radial_sums(const Collocation& c, const Pack* w, const Pack* basis,
                                     int row_pack, int rows, int columns, Complex* out,
                                     Eigen::Index stride, Pack* half) {
  const int degree_packs = packs_for(c.degrees);
  const int depth = c.radial_points() * c.orders;
  for (int i = 0; i < c.radial_points(); ++i) {
    const Pack* here = &w[i / lanes * c.orders * c.orders];
    for (int right = 0; right < c.orders; ++right) {
      Pack sum;
      for (int left = 0; left < c.orders; ++left) {
        const Pack& row = basis[(i * c.orders + left) * degree_packs + row_pack];
        sum.add(Pack{row.re, -row.im}, here[left * c.orders + right].get(i % lanes));
      }
      half[i * c.orders + right] = sum;
    }
  }
  for (int first = 0; first < columns; first += lanes) {
    std::array<Pack, lanes> sums{};
    for (int at = 0; at < depth; ++at) {
      const Pack& right = basis[at * degree_packs + first / lanes];
      for (int k = 0; k < lanes; ++k) {
        sums[k].add(half[at], right.get(k));
      }
    }
    for (int k = 0; k < std::min(lanes, columns - first); ++k) {
      for (int lane = 0; lane < rows; ++lane) {
        out[(first + k) * stride + lane] = sums[k].get(lane);
      }
    }
  }
}

}  // namespace

Gram::Gram(const GridOperator& op)
    : collocation_(&op.collocation()), profiles_(op.collocation().layout.series().size()) {
  const Collocation& c = *collocation_;
  tbb::parallel_for(std::size_t{0}, profiles_.size(),
                    [&](std::size_t s) { profiles_[s] = op.profile(c.layout.series()[s]); });

  const int degree_packs = packs_for(c.degrees);
  basis_by_degree_.resize(static_cast<std::size_t>(c.radial_points()) * c.orders * degree_packs);
  for (int at = 0; at < c.radial_points() * c.orders; ++at) {
    const int i = at / c.orders;
    for (int n = 0; n < c.degrees; ++n) {
      basis_by_degree_[at * degree_packs + n / lanes].set(
          n % lanes, c.polynomials(at % c.orders, i / lanes)[n].get(i % lanes));
    }
  }
}

void Gram::block(int row_series, int column_series, Complex* out, Eigen::Index stride) const {
  const Collocation& c = *collocation_;
  const Series& left = c.layout.series()[row_series];
  const Series& right = c.layout.series()[column_series];
  std::vector<Pack> w(static_cast<std::size_t>(c.packs()) * c.orders * c.orders);
  std::vector<Pack> half(static_cast<std::size_t>(c.radial_points()) * c.orders);
  angular_sums(c, profiles_[row_series].data(), profiles_[column_series].data(), w.data());
  for (int first = 0; first < left.size; first += lanes) {
    radial_sums(c, w.data(), basis_by_degree_.data(), first / lanes,
                std::min(lanes, left.size - first), right.size, out + first, stride, half.data());
  }
}

}  // namespace carillon
