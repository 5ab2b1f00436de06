// A short run spends a sixth of its time in page faults, on memory that it touches for the first
// time. Huge pages make those few.
#pragma once

namespace carillon {

/// Whether the process has a limit on its address space or its data.
[[nodiscard]] bool is_memory_capped();

/// Asks Linux for huge pages under the first megabytes of the calling thread's heap, once for each
/// thread. It is advice: where the system or the allocator ignores it, nothing changes.
void prefer_huge_pages();

}  // namespace carillon
