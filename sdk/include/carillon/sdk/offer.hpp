// For a theory with optional capabilities, from which it also derives:
//
//   const void* capability(std::string_view wanted, int number) const override {
//     return offer<EffectiveCouplings, SideBranches>(this, wanted, number);
//   }
#pragma once

#include <string_view>

#include "carillon/interface/cosmological_horizon.hpp"
#include "carillon/interface/effective_couplings.hpp"
#include "carillon/interface/side_branches.hpp"

namespace carillon::sdk {

template <class First, class... Rest, class Self>
const void* offer(const Self* self, std::string_view name, int revision) {
  if (name == First::name && revision == First::revision) {
    return static_cast<const First*>(self);
  }
  if constexpr (sizeof...(Rest) > 0) {
    return offer<Rest...>(self, name, revision);
  } else {
    return nullptr;
  }
}

}  // namespace carillon::sdk
