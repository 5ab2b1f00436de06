// The bound states in a rectangle. They gather without end at the mass, so the first few levels are
// followed from where they are counted, and the rest are named as left out.
#pragma once

#include "spectrum/search.hpp"

namespace carillon {

/// `status` and `message` say if a state that may lie in the rectangle was lost.
[[nodiscard]] SpectrumResult bound_roots(const Theory& theory, const SpectrumRequest& request,
                                         const std::vector<Search::Subject>& subjects,
                                         const ParameterValues& point,
                                         const SolverOptions& options);

}  // namespace carillon
