#include "src/harness/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <cstring>

namespace propcheck {
namespace {

constexpr std::array interrupts{SIGINT, SIGTERM, SIGHUP};
constexpr std::array crashes{SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

std::atomic<int> interruptSeen;
std::atomic<const char*> noteOnCrash;
std::atomic<const char*> lastWords;
std::array<struct sigaction, crashes.size()> outerActions;

void handle(int signal, void (*handler)(int), struct sigaction* outer = nullptr) {
  struct sigaction action{};
  action.sa_handler = handler;
  action.sa_flags = SA_ONSTACK | SA_RESTART;
  sigaction(signal, &action, outer);
}

void restoreCrashActions() {
  for (std::size_t i = 0; i < crashes.size(); ++i) sigaction(crashes[i], &outerActions[i], nullptr);
}

void writeOut(const char* text) {
  if (text == nullptr) return;
  [[maybe_unused]] const auto written = write(STDERR_FILENO, text, std::strlen(text));
}

void onOverdue(int /*signal*/) {
  writeOut(
      "\npropcheck: interrupted, and the code under test does not return; --isolate makes that a failure\n");
  writeOut(lastWords);
  dieIfInterrupted();
}

void onInterrupt(int signal) {
  if (int none = 0; interruptSeen.compare_exchange_strong(none, signal)) alarm(3);
}

void onCrash(int signal) {
  static std::atomic<bool> claimed;
  if (claimed.exchange(true)) {
    sleep(1);  // Another thread is writing the note.
  } else {
    writeOut(noteOnCrash);
    writeOut(lastWords);
  }
  restoreCrashActions();
  static_cast<void>(raise(signal));
}

}  // namespace

void catchInterrupts() {
  for (const int signal : interrupts) {
    struct sigaction current{};
    sigaction(signal, nullptr, &current);
    const bool underNohup = signal == SIGHUP && current.sa_handler == SIG_IGN;
    if (!underNohup) handle(signal, onInterrupt);
  }
  handle(SIGALRM, onOverdue);
}

bool interrupted() { return interruptSeen.load(std::memory_order_relaxed) != 0; }

void dieIfInterrupted() {
  if (!interrupted()) return;
  handle(interruptSeen, SIG_DFL);
  static_cast<void>(raise(interruptSeen));
  // The first process of a container cannot be killed by its own signals.
  _exit(128 + interruptSeen);
}

CrashNote::CrashNote(std::string note) : note_(std::move(note)) {
  noteOnCrash = note_.c_str();
  for (std::size_t i = 0; i < crashes.size(); ++i) handle(crashes[i], onCrash, &outerActions[i]);
}

CrashNote::~CrashNote() {
  restoreCrashActions();
  noteOnCrash = nullptr;
  lastWords = nullptr;
}

void setLastWords(std::string words) {
  // A handler on another thread may still be reading the one before.
  thread_local std::array<std::string, 2> kept;
  std::string& spare = kept.at(kept[0].c_str() == lastWords ? 1 : 0);
  spare = std::move(words);
  lastWords = spare.c_str();
}

CrashStack::CrashStack() : stack_(std::size_t{64} * 1024) {
  stack_t own{};
  own.ss_sp = stack_.data();
  own.ss_size = stack_.size();
  sigaltstack(&own, &outer_);
}

CrashStack::~CrashStack() { sigaltstack(&outer_, nullptr); }

void restoreDefaultSignals() {
  for (const int signal : interrupts) handle(signal, SIG_DFL);
  for (const int signal : crashes) handle(signal, SIG_DFL);
  for (const int signal : {SIGALRM, SIGPIPE, SIGXFSZ}) handle(signal, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
}

}  // namespace propcheck
