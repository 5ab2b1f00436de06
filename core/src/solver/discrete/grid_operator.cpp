#include "discrete/grid_operator.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "carillon/interface/vectorized.hpp"

namespace carillon {
namespace {

constexpr std::size_t most_orders = highest_order + 1;

int lanes_in(const Collocation& c, int pack) {
  return std::min(lanes, c.radial_points() - pack * lanes);
}

void store(const Pack& values, const Collocation& c, int pack, Complex* radial_line) {
  for (int lane = 0; lane < lanes_in(c, pack); ++lane) {
    radial_line[pack * lanes + lane] = values.get(lane);
  }
}

/// The entries of one group at one site. Returns the values of the next group.
template <int Order>
const Pack* assemble_group(const TermGroup& group, const Pack* value, const Complex*& weight,
                           const Pack* factors, int stride, const RealPack& scale, Pack* entries) {
  const int order = Order < 0 ? group.order : Order;
  std::array < Pack, Order<0 ? most_orders : Order + 1> by_order;
  for (int a = 0; a <= order; ++a) {
    Pack sum;
    for (int term = 0; term < group.counts[a]; ++term) {
      sum.add(*value++, *weight++);
    }
    by_order[a] = sum;
  }
  for (int k = 0; k <= order; ++k) {
    Pack entry;
    for (int a = k; a <= order; ++a) {
      entry.add(by_order[a], factors[a * stride + k]);
    }
    entries[k] = {entry.re * scale.value, entry.im * scale.value};
  }
  return value;
}

/// `weights` are in the order of the values.
CARILLON_VECTORIZED void assemble(const Collocation& c, const TermValues& values,
                                  const Complex* weights, const RadialMixing& mixing,
                                  const RowScales& scales, Pack* entries) {
  const RealPack unscaled{Lanes{} + 1};
  const int packs = c.packs();
  for (int site = 0; site < c.angular_points() * packs; ++site, entries += c.entries.size()) {
    const int pack = site % packs;
    const Pack* value = values.at(site);
    const Complex* weight = weights;
    for (const TermGroup& group : c.groups) {
      const Pack* factors = mixing.at(group.field, pack);
      const RealPack& scale = scales.empty() ? unscaled : scales[group.equation * packs + pack];
      Pack* own = entries + group.first_entry;
      // The usual orders are known to the compiler, which then keeps the sums in registers.
      if (group.order == 0) {
        value = assemble_group<0>(group, value, weight, factors, c.orders, scale, own);
      } else if (group.order == 1) {
        value = assemble_group<1>(group, value, weight, factors, c.orders, scale, own);
      } else if (group.order == 2) {
        value = assemble_group<2>(group, value, weight, factors, c.orders, scale, own);
      } else {
        value = assemble_group<-1>(group, value, weight, factors, c.orders, scale, own);
      }
    }
  }
}

CARILLON_VECTORIZED void multiply(const GridOperator& op, const Complex* coefficients,
                                  Complex* values) {
  const Collocation& c = op.collocation();
  const std::vector<Series>& series = c.layout.series();
  std::vector<Pack> radial(series.size() * c.orders);
  std::vector<Pack> slots(c.slots.size());
  std::vector<Pack> on_grid(c.equations.size() * c.angular_points());
  for (int pack = 0; pack < c.packs(); ++pack) {
    for (int at = 0; at < std::ssize(radial); ++at) {
      const Series& own = series[at / c.orders];
      const Pack* basis = c.polynomials(at % c.orders, pack);
      Pack sum;
      for (int n = 0; n < own.size; ++n) {
        sum.add(basis[n], coefficients[own.offset + n]);
      }
      radial[at] = sum;
    }
    for (int j = 0; j < c.angular_points(); ++j) {
      for (std::size_t k = 0; k < slots.size(); ++k) {
        const Slot& slot = c.slots[k];
        const double* basis = c.legendre(slot.angular, j);
        Pack sum;
        for (const int s : c.series_of_field[slot.field]) {
          sum.add(radial[s * c.orders + slot.radial], basis[series[s].l]);
        }
        slots[k] = sum;
      }
      const Pack* entries = op.entries(j, pack);
      for (std::size_t k = 0; k < c.entries.size();) {
        const int equation = c.entries[k].equation;
        Pack sum;
        for (; k < c.entries.size() && c.entries[k].equation == equation; ++k) {
          sum.add(entries[k], slots[c.entries[k].slot]);
        }
        on_grid[j * c.equations.size() + equation] = sum;
      }
    }
    for (std::size_t h = 0; h < c.tests.size(); ++h) {
      Pack sum;
      for (const AngularTest::Part& part : c.tests[h].parts) {
        sum.add(on_grid[part.point * c.equations.size() + part.equation], part.weight);
      }
      store(sum, c, pack, &values[h * c.radial_points()]);
    }
  }
}

CARILLON_VECTORIZED void multiply_adjoint(const GridOperator& op, const Complex* values,
                                          Complex* coefficients) {
  const Collocation& c = op.collocation();
  const std::vector<Series>& series = c.layout.series();
  std::vector<Pack> radial(series.size() * c.orders * c.packs());
  std::vector<Pack> slots(c.slots.size());
  std::vector<Pack> on_grid(c.equations.size() * c.angular_points());
  for (int pack = 0; pack < c.packs(); ++pack) {
    std::ranges::fill(on_grid, Pack{});
    for (std::size_t h = 0; h < c.tests.size(); ++h) {
      Pack row;
      for (int lane = 0; lane < lanes_in(c, pack); ++lane) {
        row.set(lane, values[h * c.radial_points() + pack * lanes + lane]);
      }
      for (const AngularTest::Part& part : c.tests[h].parts) {
        on_grid[part.point * c.equations.size() + part.equation].add(row, std::conj(part.weight));
      }
    }
    Pack* own = &radial[pack * series.size() * c.orders];
    for (int j = 0; j < c.angular_points(); ++j) {
      const Pack* rows = &on_grid[j * c.equations.size()];
      std::ranges::fill(slots, Pack{});
      const Pack* entries = op.entries(j, pack);
      for (std::size_t k = 0; k < c.entries.size(); ++k) {
        slots[c.entries[k].slot].add_conjugate(entries[k], rows[c.entries[k].equation]);
      }
      for (std::size_t k = 0; k < slots.size(); ++k) {
        const Slot slot = c.slots[k];
        const Pack value = slots[k];
        const double* basis = c.legendre(slot.angular, j);
        for (const int s : c.series_of_field[slot.field]) {
          own[s * c.orders + slot.radial].add(value, basis[series[s].l]);
        }
      }
    }
  }
  std::vector<Pack> sums(c.degrees);
  for (std::size_t s = 0; s < series.size(); ++s) {
    std::ranges::fill(sums, Pack{});
    for (int at = 0; at < c.packs() * c.orders; ++at) {
      const Pack value = radial[(at / c.orders * series.size() + s) * c.orders + at % c.orders];
      const Pack* basis = c.polynomials(at % c.orders, at / c.orders);
      for (int n = 0; n < series[s].size; ++n) {
        sums[n].add_conjugate(basis[n], value);
      }
    }
    for (int n = 0; n < series[s].size; ++n) {
      coefficients[series[s].offset + n] = sums[n].sum();
    }
  }
}

CARILLON_VECTORIZED void fill_profile(const GridOperator& op, const Series& series, Pack* profile) {
  const Collocation& c = op.collocation();
  std::vector<Pack> on_grid(c.equations.size() * c.angular_points() * c.orders);
  const int orders = c.orders_of_field[series.field];
  for (int pack = 0; pack < c.packs(); ++pack) {
    std::ranges::fill(on_grid, Pack{});
    for (const TermGroup& group : c.groups) {
      for (int j = 0; j < c.angular_points() && group.field == series.field; ++j) {
        Pack* to = &on_grid[(j * c.equations.size() + group.equation) * c.orders];
        const Pack* from = op.entries(j, pack) + group.first_entry;
        for (int k = 0; k <= group.order; ++k) {
          to[k].add(from[k], c.legendre(group.angular, j)[series.l]);
        }
      }
    }
    for (const AngularTest& test : c.tests) {
      for (int k = 0; k < orders; ++k) {
        Pack sum;
        for (const AngularTest::Part& part : test.parts) {
          sum.add(on_grid[(part.point * c.equations.size() + part.equation) * c.orders + k],
                  part.weight);
        }
        profile[k] = sum;
      }
      profile += c.orders;
    }
  }
}

}  // namespace

TermValues::TermValues(const Collocation& c, std::span<const Complex> values) {
  std::vector<int> order;
  for (const TermGroup& group : c.groups) {
    order.insert(order.end(), group.terms.begin(), group.terms.end());
  }
  count_ = order.size();
  const int width = c.angular_points();
  const std::size_t points = static_cast<std::size_t>(c.radial_points()) * width;
  packs_.resize(count_ * width * c.packs());
  double total = 0;
  for (std::size_t k = 0; k < count_; ++k) {
    const Complex* term = &values[order[k] * points];
    for (int pack = 0; pack < c.packs(); ++pack) {
      for (int j = 0; j < width; ++j) {
        Pack& to = packs_[(j * c.packs() + pack) * count_ + k];
        for (int lane = 0; lane < lanes_in(c, pack); ++lane) {
          to.set(lane, term[(pack * lanes + lane) * width + j]);
        }
        total += to.sum().real() + to.sum().imag();
      }
    }
  }
  if (!std::isfinite(total)) {
    throw std::domain_error("a coefficient of the equations is not a finite number");
  }
}

RadialMixing::RadialMixing(const Collocation& c) : orders_(c.orders), packs_per_field_(c.packs()) {
  const auto fields = static_cast<int>(c.series_of_field.size());
  packs_.resize(offset(fields, 0));
  for (int i = 0; i < c.radial_points(); ++i) {
    const std::vector<Complex> factors = c.basis.chain_rule(c.heights[i], orders_ - 1);
    for (int at = 0; at < orders_ * orders_; ++at) {
      packs_[offset(0, i / lanes) + at].set(i % lanes, factors[at]);
    }
  }
  for (int field = 1; field < fields; ++field) {
    std::copy_n(packs_.begin(), offset(1, 0), &packs_[offset(field, 0)]);
  }
}

// Leibniz's rule, from the highest order down so that it works in place.
void RadialMixing::apply_prefactor(int field, int i, std::span<const Complex> derivatives) {
  Pack* factors = &packs_[offset(field, i / lanes)];
  for (int a = orders_ - 1; a >= 0; --a) {
    for (int k = 0; k <= a; ++k) {
      Complex sum;
      for (int b = k; b <= a; ++b) {
        sum += binomial(a, b) * derivatives[a - b] * factors[b * orders_ + k].get(i % lanes);
      }
      factors[a * orders_ + k].set(i % lanes, sum);
    }
  }
}

GridOperator::GridOperator(std::shared_ptr<const Collocation> collocation, const TermValues& values,
                           std::span<const Complex> weights, const RadialMixing& mixing,
                           const RowScales& scales)
    : collocation_(std::move(collocation)) {
  const Collocation& c = *collocation_;
  std::vector<Complex> ordered;
  ordered.reserve(weights.size());
  for (const TermGroup& group : c.groups) {
    for (const int term : group.terms) {
      ordered.push_back(weights[term]);
    }
  }
  entries_.resize(c.entries.size() * c.angular_points() * c.packs());
  assemble(c, values, ordered.data(), mixing, scales, entries_.data());
}

// One scale serves all latitudes, which keeps the multipoles nearly orthogonal. The poles are
// played down, because single terms diverge there while their sum does not.
RowScales GridOperator::balancing_scales(int l, const Emphasis& emphasis) const {
  const Collocation& c = *collocation_;
  // The power of sin^2(theta) that cancels the poles of a second-order equation.
  constexpr int pole_discount = 4;
  RowScales scales(c.equations.size() * c.packs());
  for (int pack = 0; pack < c.packs(); ++pack) {
    std::vector<RealPack> typical(c.slots.size());
    for (std::size_t k = 0; k < c.slots.size(); ++k) {
      const Pack* basis = c.polynomials(c.slots[k].radial, pack);
      const double angular = std::pow(l + 1.0, 2 * c.slots[k].angular);
      for (int n = 0; n < c.degrees; ++n) {
        const double smooth = 1 / ((1.0 + n) * (1.0 + n));
        typical[k].value +=
            (basis[n].re * basis[n].re + basis[n].im * basis[n].im) * (smooth * smooth * angular);
      }
    }
    for (int j = 0; j < c.angular_points(); ++j) {
      const double weight =
          c.chi.weights[j] * std::pow(1 - c.chi.nodes[j] * c.chi.nodes[j], pole_discount);
      const Pack* entry = entries(j, pack);
      for (std::size_t k = 0; k < c.entries.size(); ++k) {
        scales[c.scale_leaders[c.entries[k].equation] * c.packs() + pack].value +=
            (entry[k].re * entry[k].re + entry[k].im * entry[k].im) *
            typical[c.entries[k].slot].value * weight;
      }
    }
  }
  RowScales result(scales.size());
  for (int e = 0; e < std::ssize(c.equations); ++e) {
    for (int i = 0; i < c.radial_points(); ++i) {
      const double power = scales[c.scale_leaders[e] * c.packs() + i / lanes].value[i % lanes];
      result[e * c.packs() + i / lanes].value[i % lanes] =
          power > 0 ? emphasis(c.z[i]) / std::sqrt(power) : 0;
    }
  }
  return result;
}

Vector GridOperator::apply(const Vector& coefficients) const {
  Vector values(rows());
  multiply(*this, coefficients.data(), values.data());
  return values;
}

Vector GridOperator::apply_adjoint(const Vector& values) const {
  Vector coefficients(columns());
  multiply_adjoint(*this, values.data(), coefficients.data());
  return coefficients;
}

std::vector<Pack> GridOperator::profile(const Series& series) const {
  const Collocation& c = *collocation_;
  std::vector<Pack> result(c.packs() * c.tests.size() * c.orders);
  fill_profile(*this, series, result.data());
  return result;
}

Matrix GridOperator::dense() const {
  const Collocation& c = *collocation_;
  const auto tests = static_cast<int>(c.tests.size());
  Matrix matrix(rows(), columns());
  for (const Series& series : c.layout.series()) {
    const std::vector<Pack> factors = profile(series);
    for (int n = 0; n < series.size; ++n) {
      for (int at = 0; at < c.packs() * tests; ++at) {
        Pack sum;
        for (int k = 0; k < c.orders; ++k) {
          sum.add(factors[at * c.orders + k], c.polynomials(k, at / tests)[n]);
        }
        store(sum, c, at / tests, &matrix(at % tests * c.radial_points(), series.offset + n));
      }
    }
  }
  return matrix;
}

}  // namespace carillon
