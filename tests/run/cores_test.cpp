#include "dealing/cores.hpp"

#include <doctest/doctest.h>

#include <cstdlib>

#include "carillon/run/threads.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {

TEST_CASE("the tightest quota above a unified control group counts, rounded up") {
  ScratchFolder root;
  CHECK_FALSE(cgroup_quota(root.path()));
  root.write("proc/self/cgroup", "0::/slurm/job_7/step:0\n");
  root.write("proc/self/mountinfo",
             "22 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n"
             "30 22 0:26 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw,nsdelegate\n");
  root.write("sys/fs/cgroup/slurm/job_7/step:0/cpu.max", "max 100000\n");
  root.write("sys/fs/cgroup/slurm/job_8/cpu.max", "100000 100000\n");
  CHECK_FALSE(cgroup_quota(root.path()));
  root.write("sys/fs/cgroup/slurm/cpu.max", "6400000 100000\n");
  CHECK(cgroup_quota(root.path()) == 64);
  root.write("sys/fs/cgroup/slurm/job_7/cpu.max", "125000 50000\n");
  CHECK(cgroup_quota(root.path()) == 3);
}

TEST_CASE("a container's quota counts in version 1, where only its own group is mounted") {
  ScratchFolder root;
  root.write("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/ab\n0::/\n");
  root.write("proc/self/mountinfo",
             "40 30 0:31 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
             "41 30 0:32 /docker/ab /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu,cpuacct\n");
  root.write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  CHECK_FALSE(cgroup_quota(root.path()));
  root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "200000\n");
  CHECK(cgroup_quota(root.path()) == 2);
}

TEST_CASE("processes divide the cores of their job, not those of the machine") {
  const int own = usable_cores();
  CHECK(share_of_cores(2, 2) == 1);
  CHECK(share_of_cores(3, 2) == 1);
  CHECK(share_of_cores(1, 4096) == own);

  setenv("SLURM_CPUS_ON_NODE", "1", 1);
  CHECK(thread_count(0) == 1);
  CHECK(share_of_cores(1, 128) == 1);
  CHECK(thread_count(5) == 5);
  setenv("SLURM_CPUS_ON_NODE", "many", 1);
  CHECK(thread_count(0) >= std::min(own, limits::threads));
  unsetenv("SLURM_CPUS_ON_NODE");
}

}  // namespace carillon::testing
