// Reading files within a limit, and writing them whole or not at all.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace propcheck {

constexpr std::size_t maxInputBytes = std::size_t{64} << 20U;

/// These throw Error, naming the path and the cause.
std::string readFile(const std::filesystem::path& path);
std::string readStandardInput();

/// Finds out, without touching the file, whether `writeFile` could write it.
void requireWritable(const std::filesystem::path& path);
/// Creates the directory if need be, and finds out whether it takes files.
void requireWritableDirectory(const std::filesystem::path& path);
/// Whether `writeFile` would replace a file there. It adds to a stream, and to a file that is open.
bool isReplaced(const std::filesystem::path& path);
void writeFile(const std::filesystem::path& path, std::string_view contents);
void appendToFile(const std::filesystem::path& path, std::string_view contents);

}  // namespace propcheck
