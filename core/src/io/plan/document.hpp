// From text to a tree of values. Only this stage knows toml++.
#pragma once

#include <string>
#include <string_view>

#include "plan/value.hpp"

namespace carillon {

/// `text` is UTF-8. Throws InputError if it is not TOML.
[[nodiscard]] Value parse_document(std::string_view text, Source source);

/// Applies one --set, "section.key=value". A value that is a bare word or a path needs no quotes,
/// and a key of a repeated section is set in every repeat.
void apply_override(Value& document, const std::string& assignment);

}  // namespace carillon
