// The reader of theory files: a Lagrangian or a line element in TOML, with no code.
//
//   toml_text -> document, formula, names     what the file says
//   evaluator, value                          its formulas, on the SDK's tape
//   file_theory                               the theory, which the SDK's Action varies
#include "carillon/interface/reader.hpp"

#include "file_theory.hpp"

CARILLON_EXPORT_READER(carillon::theory_file::read_theory)
