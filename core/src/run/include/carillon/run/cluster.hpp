// The processes that an MPI launcher started together. The first leads: it deals the work, and
// alone stores and prints the rows. The others ask it for work, and each question has one answer.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

namespace carillon {

class Transport;

/// It serves one run. Its destructor releases the other processes, whatever became of that run.
class Cluster {
 public:
  /// Null, at no cost, unless a launcher started this process as one of several. Throws InputError
  /// if one did and MPI cannot be used, since every process would then repeat the whole run.
  [[nodiscard]] static std::unique_ptr<Cluster> join();

  explicit Cluster(std::unique_ptr<Transport> transport);
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  ~Cluster();

  [[nodiscard]] bool leads() const;
  /// This process's share of the cores that the job has on its machine.
  [[nodiscard]] int default_threads() const;

  /// For the leader: answers questions until every other process has left.
  void serve(const std::function<std::string(std::string_view)>& answer);

  /// For the others, from any thread. The question must not be empty; an empty answer means stop.
  [[nodiscard]] std::string ask(std::string_view question);
  void leave();

 private:
  std::unique_ptr<Transport> transport_;
  std::mutex mutex_;
  /// For the leader, the processes that have not left; for another, one until it leaves.
  int present_;
};

}  // namespace carillon
