#pragma once

#include <optional>
#include <string>

#include "carillon/diagnostics/diagnostics.hpp"
#include "carillon/fields/eigenfunction.hpp"
#include "carillon/results/results.hpp"

namespace carillon {

struct SampledMode {
  Reconstruction sample;
  double horizon_radius = 0;
  /// Eigenfunction::error().
  double error = 0;
};

/// One row of a run, with all that is worked out from it for the files of --out.
struct RowStudy {
  std::size_t index = 0;
  ModeResult mode;
  /// At the points of [fields].
  std::optional<SampledMode> fields;
  /// At the points of the report's pictures, for the few rows that it features.
  std::optional<SampledMode> picture;
  /// Why the fields are missing, if they were wanted.
  std::string fields_failure;
  std::optional<Diagnostics> diagnostics;
};

}  // namespace carillon
