// Four complex numbers with their real and imaginary parts apart, as vector instructions want them.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "carillon/interface/grid.hpp"

namespace carillon {

/// One AVX2 register. GCC moves a vector that is wider than the registers through memory.
inline constexpr int lanes = 4;

[[nodiscard]] constexpr int packs_for(int count) { return (count + lanes - 1) / lanes; }

// Only inlined code handles these, so their calling convention never matters.
using Lanes = double __attribute__((vector_size(lanes * sizeof(double))));

struct alignas(sizeof(Lanes)) RealPack {
  Lanes value{};
};

struct alignas(sizeof(Lanes)) Pack {
  Lanes re{};
  Lanes im{};

  [[nodiscard]] Complex get(int lane) const { return {re[lane], im[lane]}; }
  void set(int lane, Complex value) {
    re[lane] = value.real();
    im[lane] = value.imag();
  }

  [[nodiscard]] Complex sum() const {
    Complex total;
    for (int lane = 0; lane < lanes; ++lane) {
      total += get(lane);
    }
    return total;
  }

  // Each of these adds a b.
  void add(const Pack& a, double b) {
    re += a.re * b;
    im += a.im * b;
  }
  void add(const Pack& a, const RealPack& b) {
    re += a.re * b.value;
    im += a.im * b.value;
  }
  void add(const RealPack& a, Complex b) {
    re += a.value * b.real();
    im += a.value * b.imag();
  }
  void add(const Pack& a, Complex b) {
    re += a.re * b.real() - a.im * b.imag();
    im += a.re * b.imag() + a.im * b.real();
  }
  void add(const Pack& a, const Pack& b) {
    re += a.re * b.re - a.im * b.im;
    im += a.re * b.im + a.im * b.re;
  }

  /// Adds conj(a) b.
  void add_conjugate(const Pack& a, const Pack& b) {
    re += a.re * b.re + a.im * b.im;
    im += a.re * b.im - a.im * b.re;
  }
};

/// Leaves new elements unset, where std::allocator would clear them.
template <class T>
struct UnsetAllocator : std::allocator<T> {
  void construct(T* /*element*/) {}
};

/// For packs that are all written before any is read.
using PackBuffer = std::vector<Pack, UnsetAllocator<Pack>>;

}  // namespace carillon
