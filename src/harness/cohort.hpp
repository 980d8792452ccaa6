// The processes that one thread's cases go to. They may keep state from case to case.
#pragma once

#include "src/harness/verdict.hpp"

namespace propcheck {

class Cohort {
 public:
  /// One program's process. Destroying it kills it.
  class Member {
   public:
    virtual ~Member() = default;
    /// Lets it end by itself. The verdict fails if it had more to say than it was asked; otherwise any
    /// details are warnings. Throws Interrupted and Unusable.
    virtual Verdict end() = 0;
  };

  /// While it lasts, this thread's cases go to that cohort.
  class Scope {
   public:
    explicit Scope(Cohort& cohort);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Cohort* outer_;
  };

  static Cohort& current();

  /// Null until the program has put a process there.
  std::unique_ptr<Member>& memberFor(const void* program);
  /// What a program has said to that request before, or null. The digest is of both.
  const std::string* recall(Digest request) const;
  /// Does nothing unless the cohort `remembers`.
  void remember(Digest request, const std::string& answer);
  /// Whether any program has been asked.
  bool isUsed() const { return !members_.empty(); }
  /// Ends each member, so that the next case meets fresh processes. After an interrupt it kills them.
  Verdict end();

  /// Whether to spare the programs a request that they have answered. Different cases can make the same one.
  bool remembers = false;

 private:
  std::unordered_map<Digest, std::string> answers_;
  std::size_t answerBytes_ = 0;
  std::vector<std::pair<const void*, std::unique_ptr<Member>>> members_;
};

}  // namespace propcheck
