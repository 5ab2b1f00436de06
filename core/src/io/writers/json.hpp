#pragma once

#include <filesystem>
#include <iosfwd>

#include "carillon/interface/description.hpp"

namespace carillon {

void write_description_json(std::ostream& out, const Description& description,
                            const std::filesystem::path& path);

/// "real", "integer" or "choice".
[[nodiscard]] const char* type_name(ParameterType type);

}  // namespace carillon
