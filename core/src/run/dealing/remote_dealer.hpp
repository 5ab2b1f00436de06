// The two ends of the talk between a process that works and the one that leads.
#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <string_view>

#include "carillon/run/cluster.hpp"
#include "dealing/dealer.hpp"

namespace carillon {

/// Passes each call on to the leader's dealer, and stops when that has stopped.
class RemoteDealer final : public Dealer {
 public:
  RemoteDealer(Cluster& cluster, std::uint64_t key) : cluster_(cluster), key_(key) {}

  [[nodiscard]] std::optional<Job> next_job(Asker asker) override;
  [[nodiscard]] bool expects_jobs() override { return !stopped() && !dismissed_; }
  void accept(std::size_t row, const std::string& encoded) override;
  void fail(std::exception_ptr error) override;

 private:
  Cluster& cluster_;
  std::uint64_t key_;
  std::atomic<bool> dismissed_ = false;
};

/// The leader's answer to a RemoteDealer's question. An error goes to the dealer, not the caller.
[[nodiscard]] std::string answer_remote_dealer(Dealer& dealer, std::uint64_t key,
                                               std::string_view question);

}  // namespace carillon
