// Standard output and standard error, as the terminal and the locale allow.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace propcheck {

/// Thrown when whoever reads standard output has gone.
struct OutputClosed {};

enum class Colour : std::uint8_t { red = 31, green = 32, yellow = 33, bold = 1 };

/// The text in that colour if standard output is a terminal and NO_COLOR is not set.
std::string coloured(Colour colour, std::string_view text);
/// The text as it is in a UTF-8 locale, and in ASCII in any other.
std::string forTerminal(std::string text);

/// These write and flush. `print` adds a newline, and passes the text through `forTerminal`.
void print(const std::string& text);
void printVerbatim(std::string_view text);

/// Lines of any text on standard error, made printable.
void printError(const std::string& text);
void announce(const std::string& news);

/// A line on standard error that each call replaces; nothing unless that is a terminal.
void showProgress(const std::string& text);
void clearProgress();

/// Sends logs to standard error: warnings, more with `verbosity`, or as SPDLOG_LEVEL says.
void setUpLogging(int verbosity);

/// An environment variable; empty if it is not set.
std::string environmentVariable(const char* name);

}  // namespace propcheck
