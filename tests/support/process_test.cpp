#include "support/process.hpp"

#include <doctest/doctest.h>

#include "support/scratch.hpp"

namespace carillon::testing {

TEST_CASE("a command's streams and status are captured") {
  ScratchFolder folder;
  folder.write("note", "ring");
  const Outcome outcome = run_command({"sh", "-c", "cat note; printf $WORD >&2; exit 3"},
                                      {.directory = folder.path(), .environment = {"WORD=down"}});
  CHECK(outcome.status == 3);
  CHECK(outcome.out == "ring");
  CHECK(outcome.err == "down");
}

}  // namespace carillon::testing
