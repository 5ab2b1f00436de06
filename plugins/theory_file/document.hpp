// What a theory file says, with every formula parsed and every name known.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "carillon/interface/description.hpp"
#include "formula.hpp"

namespace carillon::theory_file {

enum class FieldType { scalar, pseudoscalar, vector };

struct FieldEntry {
  Word name;
  FieldType type = FieldType::scalar;
  std::optional<Formula> background{};
  std::optional<Formula> charge{};
  /// The parameter past some value of which the field can grow hair with no source.
  std::optional<Word> scalarised_by{};
};

struct Definition {
  Word name;
  /// The order of its slots, if its key gives one, as "T[a,b]" does.
  std::vector<Word> slots;
  Formula formula;
};

struct Document {
  std::string name;
  std::string summary;
  std::optional<Formula> lagrangian;
  /// Absent if the hole is solved for.
  std::optional<Formula> metric;
  bool metric_is_fixed = false;
  /// `spin` comes first and `branch` last, if there are those.
  std::vector<Parameter> parameters;
  std::vector<FieldEntry> fields;
  std::map<std::string, Definition> definitions;
  /// The parameters in which the theory holds to first order only, and where the file says so.
  std::map<std::string, Offset> effective;
};

/// Throws Mistake.
[[nodiscard]] Document read_document(std::string_view text);

}  // namespace carillon::theory_file
