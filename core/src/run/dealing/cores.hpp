// How much of the machine a job was given. Three things can limit it: the affinity mask, a control
// group's quota of CPU time, and the word of a scheduler that enforces neither.
#pragma once

#include <filesystem>
#include <optional>

namespace carillon {

/// The tightest quota on this process's control groups and their parents, in cores, rounded up.
/// Both versions of cgroups count. `root` stands for "/".
[[nodiscard]] std::optional<int> cgroup_quota(const std::filesystem::path& root = "/");

/// The threads for one of `processes` on this machine, whose affinity masks cover `joint_cores`
/// between them. Never more than its own mask has.
[[nodiscard]] int share_of_cores(int processes, int joint_cores);

/// The same for a process on its own.
[[nodiscard]] int usable_cores();

}  // namespace carillon
