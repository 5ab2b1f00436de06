// Whether a stored result still holds under a theory as it is now, which may be a rebuild of the
// one that gave it or an edit. It holds if the present equations put it within its own error.
//
// A mode comes with its eigenfunction, so one Newton solve from there nearly always decides. One
// that seems off is solved anew, as are a shift, a spectrum and a background, which are stored as
// numbers alone.
//
// No result may be a failed one. Only std::bad_alloc is thrown, since it says nothing of the
// theory.
#pragma once

#include <optional>
#include <string>

#include "carillon/interface/theory.hpp"
#include "carillon/results/results.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

struct Standing {
  enum class Kind {
    holds,
    /// Every stored root holds, but a search now finds more, or names another leader.
    incomplete,
    broken,
  };

  Kind kind = Kind::holds;
  /// What differs, and by how much.
  std::string reason{};
};

[[nodiscard]] Standing verify_mode(const Theory& theory, const ModeLabel& label,
                                   const ParameterValues& point, const SolverOptions& options,
                                   const std::optional<ShiftRequest>& shift,
                                   const ModeResult& stored);

[[nodiscard]] Standing verify_spectrum(const Theory& theory, const SpectrumRequest& request,
                                       const ParameterValues& point, const SolverOptions& options,
                                       const SpectrumResult& stored);

[[nodiscard]] Standing verify_background(const Theory& theory, const ParameterValues& point,
                                         const SolverOptions& options,
                                         const BackgroundResult& stored);

}  // namespace carillon
