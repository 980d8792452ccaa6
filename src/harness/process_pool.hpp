// The processes that one thread's cases go to. They may keep state from case to case.
#pragma once

#include <atomic>
#include <unordered_map>

#include "src/harness/verdict.hpp"

namespace propcheck {

class ProcessPool {
 public:
  /// One program's process. Destroying it kills it.
  class Process {
   public:
    virtual ~Process() = default;
    /// Lets it end by itself. The verdict fails if it had more to say than it was asked; otherwise any
    /// details are warnings. Throws Interrupted and Unusable.
    virtual Verdict end() = 0;
  };

  /// While it lasts, this thread's cases go to that pool.
  class Scope {
   public:
    explicit Scope(ProcessPool& pool);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    ProcessPool* outer_;
  };

  static ProcessPool& current();
  /// Whether this thread works for a search whose time is over.
  static bool isOutOfTime();

  /// Null until the program has put a process there.
  std::unique_ptr<Process>& processOf(const void* program);
  /// What a program has said to that request before, or null. The digest is of both.
  const std::string* recall(Digest request) const;
  void remember(Digest request, const std::string& answer);
  /// Whether any program has been asked.
  bool isUsed() const { return !processes_.empty(); }
  /// Ends each process, so that the next case meets fresh processes. After an interrupt it kills them.
  Verdict end();

  /// Whether to spare the programs a request that they have answered. Different cases can make the same one.
  bool remembers = false;
  /// Its search's flag, if it has one.
  const std::atomic<bool>* outOfTime = nullptr;

 private:
  std::unordered_map<Digest, std::string> answers_;
  std::size_t answerBytes_ = 0;
  std::vector<std::pair<const void*, std::unique_ptr<Process>>> processes_;
};

}  // namespace propcheck
