#include "src/report/terminal.hpp"

#include <spdlog/cfg/env.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

#include <cstdio>
#include <propcheck/grammar.hpp>
#include <system_error>

#include "src/support/text.hpp"

namespace propcheck {
namespace {

bool isTerminal(int fd) { return isatty(fd) != 0 && environmentVariable("TERM") != "dumb"; }
bool takesColour(int fd) { return isTerminal(fd) && environmentVariable("NO_COLOR").empty(); }

bool localeIsUtf8() {
  for (const char* name : {"LC_ALL", "LC_CTYPE", "LANG"}) {
    const std::string locale = lowercase(environmentVariable(name));
    if (!locale.empty()) return replaced(locale, "-", "").find("utf8") != std::string::npos;
  }
  return false;
}

}  // namespace

std::string environmentVariable(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::string coloured(Colour colour, std::string_view text) {
  if (!takesColour(STDOUT_FILENO)) return std::string(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", static_cast<int>(colour), text);
}

std::string forTerminal(std::string text) {
  // GitHub's runner takes this for a command wherever it stands in a line.
  text = replaced(std::move(text), "##[", "##\\x5b");
  const auto isAscii = [](unsigned char c) { return c < 0x80; };
  if (std::ranges::all_of(text, isAscii) || localeIsUtf8()) return text;

  constexpr std::array<std::pair<std::string_view, std::string_view>, 13> spellings{{{"⊑", "<="},
                                                                                     {"⊒", ">="},
                                                                                     {"⇒", "=>"},
                                                                                     {"∧", "and"},
                                                                                     {"⇓", "==>"},
                                                                                     {"§", "section "},
                                                                                     {"α", "alpha"},
                                                                                     {"γ", "gamma"},
                                                                                     {"π", "pi"},
                                                                                     {"ξ", "xi"},
                                                                                     {"∪", "+"},
                                                                                     {"∘", "."},
                                                                                     {"≤", "<="}}};
  for (const auto& [symbol, ascii] : spellings) text = replaced(std::move(text), symbol, ascii);
  std::string ascii;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    ascii += isAscii(byte) ? std::string(1, c) : fmt::format("\\x{:02x}", byte);
  }
  return ascii;
}

void printVerbatim(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  if (errno == EPIPE) throw OutputClosed();
  throw Error("cannot write to standard output: " + std::generic_category().message(errno));
}

void print(const std::string& text) { printVerbatim(forTerminal(text) + "\n"); }

void printError(const std::string& text) {
  std::vector<std::string> lines = split(text, '\n');
  for (std::string& line : lines) line = printable(line);
  clearProgress();
  static_cast<void>(std::fputs(forTerminal(join(lines, "\n") + "\n").c_str(), stderr));
}

void announce(const std::string& news) { printError("propcheck: " + news); }

void showProgress(const std::string& text) {
  if (isTerminal(STDERR_FILENO)) static_cast<void>(std::fputs(("\r" + text + "\x1b[K").c_str(), stderr));
}

void clearProgress() { showProgress(""); }

void setUpLogging(int verbosity) {
  const auto mode = takesColour(STDERR_FILENO) ? spdlog::color_mode::always : spdlog::color_mode::never;
  spdlog::set_default_logger(
      std::make_shared<spdlog::logger>("", std::make_shared<spdlog::sinks::stderr_color_sink_mt>(mode)));
  spdlog::set_pattern("[%T.%e] %^%l%$: %v");
  spdlog::set_level(spdlog::level::warn);
  spdlog::cfg::load_env_levels();
  if (verbosity > 0) spdlog::set_level(verbosity == 1 ? spdlog::level::info : spdlog::level::debug);
}

}  // namespace propcheck
