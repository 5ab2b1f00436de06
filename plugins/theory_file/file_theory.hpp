#pragma once

#include <memory>
#include <string>

#include "carillon/interface/theory.hpp"

namespace carillon::theory_file {

/// The theory that a file states. It is tried at the origin of its parameters. A refusal names the
/// file, the line and the column, shows them with a caret, and gives the cure.
[[nodiscard]] std::unique_ptr<Theory> read_theory(const std::string& text,
                                                  const std::string& file_name);

}  // namespace carillon::theory_file
