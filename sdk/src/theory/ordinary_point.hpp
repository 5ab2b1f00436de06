// A point outside a recorded hole, with values of its parameters and unknowns that are not special.
#pragma once

#include "tape/sample.hpp"
#include "theory/recording.hpp"

namespace carillon::sdk {

struct OrdinaryPoint {
  const Recording* recording = nullptr;
  double height = 1.3;
  /// Whether chi is reversed.
  bool mirrored = false;

  Complex operator()(const Input& input) const;
  [[nodiscard]] Sample sample() const { return {recording->tape, *this}; }
};

}  // namespace carillon::sdk
