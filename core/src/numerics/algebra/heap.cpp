#include "algebra/heap.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <utility>

namespace carillon {
namespace {

/// glibc maps a large block on its own. Once it has seen one freed, it serves blocks up to that
/// size from the heap, and keeps twice as much. It learns no size above 32 MiB.
constexpr std::size_t lesson = std::size_t{31} << 20U;
constexpr std::size_t advised = std::size_t{30} << 20U;

bool is_capped(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

void advise_and_free(std::size_t bytes, int advice) {
  char* const block = static_cast<char*>(std::malloc(bytes));
  if (block != nullptr) {
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    const std::size_t skipped = page - reinterpret_cast<std::uintptr_t>(block) % page;
    madvise(block + skipped, (bytes - skipped) / page * page, advice);
  }
  std::free(block);
}

}  // namespace

bool is_memory_capped() { return is_capped(RLIMIT_AS) || is_capped(RLIMIT_DATA); }

void prefer_huge_pages() {
  thread_local bool done = false;
  if (!std::exchange(done, true) && !is_memory_capped()) {
    advise_and_free(lesson, MADV_NORMAL);
    advise_and_free(advised, MADV_HUGEPAGE);
  }
}

}  // namespace carillon
