// Which names a file may declare, and whether those that it uses exist.
#pragma once

#include "document.hpp"

namespace carillon::theory_file {

/// These throw Mistake if the name is built in, or is that of a column of results.
void require_free_name(const Word& name);
void require_free_column(const Word& name);

/// Declares `spin` if it is needed. Throws Mistake for an unknown name or function, a clash between
/// the names of fields, or definitions in a circle.
void resolve_names(Document& document);

}  // namespace carillon::theory_file
