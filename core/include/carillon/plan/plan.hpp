// A checked input file: everything that a command needs, with nothing left to refuse.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "carillon/interface/theory.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

/// Bad input. The text names the file, line, key and cure; the program exits with status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a user should hear, though the work goes on.
using Warnings = std::vector<std::string>;

/// [units]: adds frequencies in Hz, damping times in seconds and quality factors.
struct PhysicalUnits {
  double solar_masses = 0;
  double redshift = 0;
};

/// [fit]: a fit of omega, and of the shift if there is one, in one parameter.
struct FitRequest {
  std::size_t parameter = 0;
  /// Unset, the degree with the least error on points left out.
  std::optional<int> degree;
};

/// [fields]: the real points at which each mode is reconstructed.
struct FieldRequest {
  /// Radii, or heights r - r_H if `from_horizon`.
  std::vector<double> r;
  bool from_horizon = false;
  std::vector<double> chi;
};

/// [diagnostics]: the METRICS paper's diagnostics for each row.
struct DiagnosticsRequest {
  /// The side of the square of complex omega over which the residual is mapped, and its points.
  double map_width = 0.2;
  int map_points = 21;
  /// For each N, a cold solve with that radial degree and angular width. Empty, the resolutions
  /// rise in a few steps to the row's own.
  std::vector<int> orders;
  /// A cold solve starts this far from the row's omega. Unset, from its first two digits.
  std::optional<Complex> start_offset;
  /// Whether to measure the rank, which takes most of the time.
  bool rank = true;
};

struct Plan {
  /// The input as UTF-8, and the command line's overrides of it.
  std::string input_text;
  std::vector<std::string> overrides;

  std::filesystem::path plugin_path;
  std::shared_ptr<const Theory> theory;

  /// Every point of the parameter grid, the first parameter varying fastest.
  std::vector<ParameterValues> grid;
  /// One entry for each family. Mode i at point j is row i * grid.size() + j.
  std::vector<ModeRequest> modes;
  SolverOptions solver;

  std::optional<ShiftRequest> shift;
  std::optional<SpectrumRequest> spectrum;
  std::optional<PhysicalUnits> units;
  std::optional<FitRequest> fit;
  std::optional<FieldRequest> fields;
  std::optional<DiagnosticsRequest> diagnostics;

  /// What the input allows but may not mean, such as a range that steps past its end.
  std::vector<std::string> warnings;

  /// For a theory file, which is at `plugin_path`: the library that read it, and what it read.
  std::filesystem::path reader_path;
  std::string theory_text;
};

}  // namespace carillon
