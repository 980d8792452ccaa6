// Ctrl-C and crashes.
#pragma once

#include <array>
#include <csignal>
#include <string>
#include <vector>

namespace propcheck {

/// From now on SIGINT, SIGTERM and SIGHUP ask for an orderly end. If code under test never returns,
/// the process dies three seconds later all the same.
void catchInterrupts();
bool interrupted();
/// Dies of the signal that came, if one did. Only then does a shell end the loop that started this process.
void dieIfInterrupted();

/// Thrown from a wait that an interrupt cut short.
struct Interrupted {};
/// Thrown from a long wait for an answer, once the time of the search is over.
struct Stalled : Interrupted {};

/// While one lasts, a crash first writes the note to standard error.
class CrashNote {
 public:
  explicit CrashNote(std::string note);
  CrashNote(const CrashNote&) = delete;
  CrashNote& operator=(const CrashNote&) = delete;
  ~CrashNote();

 private:
  std::string note_;
};

/// What to write to standard error if the process crashes or does not heed an interrupt, until the
/// CrashNote ends.
void setLastWords(std::string words);

/// Gives this thread room to write the note even when its stack has overflowed.
class CrashStack {
 public:
  CrashStack();
  CrashStack(const CrashStack&) = delete;
  CrashStack& operator=(const CrashStack&) = delete;
  ~CrashStack();

 private:
  std::vector<char> stack_;
  stack_t outer_{};
};

/// For a child process, which should die of signals as any program does.
void restoreDefaultSignals();

}  // namespace propcheck
