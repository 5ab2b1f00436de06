#include "discrete/gram.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>

#include "carillon/interface/vectorized.hpp"

namespace carillon {
namespace {

/// One side of a block: a series, and how many orders of d_z act on its field.
struct Side {
  const Pack* profile = nullptr;
  int size = 0;
  int orders = 0;
};

/// Where the block goes: entry (packed, other) has these strides, and may be conjugated.
struct Destination {
  Complex* first = nullptr;
  Eigen::Index packed_stride = 0;
  Eigen::Index other_stride = 0;
  double imaginary_sign = 1;
};

/// Sets sums[k] to sum_j conj(left[j]) right[j][k], for k < Count. Both advance by `stride`.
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
    sums[k] = {from_real[k].re + from_imaginary[k].re, from_real[k].im + from_imaginary[k].im};
  }
}

/// W as [pack][order of the left series][order of the right series].
void angular_sums(const Collocation& c, const Side& left, const Side& right, Pack* w) {
  const auto tests = static_cast<int>(c.tests.size());
  for (int pack = 0; pack < c.packs(); ++pack) {
    const int start = pack * tests * c.orders;
    for (int order = 0; order < left.orders; ++order, w += right.orders) {
      const Pack* a = &left.profile[start + order];
      for (int first = 0; first < right.orders; first += 3) {
        const Pack* b = &right.profile[start + first];
        if (right.orders - first == 1) {
          correlate<1>(a, b, tests, c.orders, w + first);
        } else if (right.orders - first == 2) {
          correlate<2>(a, b, tests, c.orders, w + first);
        } else {
          correlate<3>(a, b, tests, c.orders, w + first);
        }
      }
    }
  }
}

/// The sum over k, for one pack of the left series' degrees, as [k'][i].
void half_sums(const Collocation& c, const Side& left, const Side& right, const Pack* w,
               const Pack* basis, Pack* half) {
  const int points = c.radial_points();
  for (int order = 0; order < right.orders; ++order) {
    for (int i = 0; i < points; ++i) {
      const Pack* factor = &w[i / lanes * left.orders * right.orders + order];
      Pack sum;
      for (int k = 0; k < left.orders; ++k) {
        const Pack& row = basis[k * points + i];
        sum.add(Pack{row.re, -row.im}, factor[k * right.orders].get(i % lanes));
      }
      *half++ = sum;
    }
  }
}

/// The sum over i and k', for the first Count degrees of one pack of the right series.
template <int Count>
void radial_sums(const Pack* half, const Pack* basis, int depth, int rows, Destination to) {
  static_assert(Count <= lanes);
  std::array<Pack, Count> sums;
  for (int at = 0; at < depth; ++at) {
    for (int k = 0; k < Count; ++k) {
      sums[k].add(half[at], basis[at].get(k));
    }
  }
  for (int k = 0; k < Count; ++k) {
    const Pack sum{sums[k].re, to.imaginary_sign * sums[k].im};
    for (int lane = 0; lane < rows; ++lane) {
      to.first[k * to.other_stride + lane * to.packed_stride] = sum.get(lane);
    }
  }
}

/// `room` takes W and the half sums.
CARILLON_VECTORIZED void fill_block(const Collocation& c, const Side& left, const Side& right,
                                    const Pack* basis, const Destination& block, Pack* room) {
  const int stride = c.radial_points() * c.orders;
  const int depth = c.radial_points() * right.orders;
  Pack* const half = room;
  Pack* const w = room + stride;
  angular_sums(c, left, right, w);
  for (int row = 0; row < left.size; row += lanes) {
    half_sums(c, left, right, w, &basis[row / lanes * stride], half);
    const int rows = std::min(lanes, left.size - row);
    for (int column = 0; column < right.size; column += lanes) {
      const Pack* polynomials = &basis[column / lanes * stride];
      Destination to = block;
      to.first += row * to.packed_stride + column * to.other_stride;
      switch (right.size - column) {
        case 1:
          radial_sums<1>(half, polynomials, depth, rows, to);
          break;
        case 2:
          radial_sums<2>(half, polynomials, depth, rows, to);
          break;
        case 3:
          radial_sums<3>(half, polynomials, depth, rows, to);
          break;
        default:
          radial_sums<lanes>(half, polynomials, depth, rows, to);
      }
    }
  }
}

/// The highest derivatives drop out where their coupling is zero, as it is under a shift.
int orders_in_use(const Collocation& c, const Series& series, const std::vector<Pack>& profile) {
  const auto is_used = [&](int order) {
    for (std::size_t at = order; at < profile.size(); at += c.orders) {
      for (int lane = 0; lane < lanes; ++lane) {
        if (profile[at].get(lane) != 0.0) {
          return true;
        }
      }
    }
    return false;
  };
  int orders = c.orders_of_field[series.field];
  while (orders > 1 && !is_used(orders - 1)) {
    --orders;
  }
  return orders;
}

}  // namespace

Gram::Gram(const GridOperator& op)
    : collocation_(&op.collocation()),
      profiles_(op.collocation().layout.series().size()),
      orders_(profiles_.size()) {
  const Collocation& c = *collocation_;
  tbb::parallel_for(std::size_t{0}, profiles_.size(), [&](std::size_t s) {
    profiles_[s] = op.profile(c.layout.series()[s]);
    orders_[s] = orders_in_use(c, c.layout.series()[s], profiles_[s]);
  });

  const int points = c.radial_points();
  basis_by_degree_.resize(static_cast<std::size_t>(packs_for(c.degrees)) * c.orders * points);
  for (int k = 0; k < c.orders; ++k) {
    for (int i = 0; i < points; ++i) {
      for (int n = 0; n < c.degrees; ++n) {
        basis_by_degree_[(n / lanes * c.orders + k) * points + i].set(
            n % lanes, c.polynomials(k, i / lanes)[n].get(i % lanes));
      }
    }
  }
}

void Gram::blocks(int first_series, int column_series, Matrix& matrix) const {
  const Collocation& c = *collocation_;
  const std::vector<Series>& series = c.layout.series();
  const auto side = [&](int s) { return Side{profiles_[s].data(), series[s].size, orders_[s]}; };
  std::vector<Pack> room(static_cast<std::size_t>(c.radial_points() + c.packs() * c.orders) *
                         c.orders);
  const Side right = side(column_series);
  for (int s = first_series; s <= column_series; ++s) {
    const Side left = side(s);
    Complex* const out = &matrix(series[s].offset, series[column_series].offset);
    // The long sum runs over the orders of the second side, and the half sums over the degrees of
    // the first. The adjoint block may be the cheaper.
    if (std::pair(left.orders, right.size) < std::pair(right.orders, left.size)) {
      fill_block(c, right, left, basis_by_degree_.data(), {out, matrix.rows(), 1, -1}, room.data());
    } else {
      fill_block(c, left, right, basis_by_degree_.data(), {out, 1, matrix.rows(), 1}, room.data());
    }
  }
}

}  // namespace carillon
