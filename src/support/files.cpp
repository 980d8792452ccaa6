#include "src/support/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <optional>
#include <propcheck/grammar.hpp>
#include <system_error>

namespace propcheck {
namespace {

namespace fs = std::filesystem;

struct Close {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, Close>;

[[noreturn]] void cannot(const std::string& action, const fs::path& path, int cause = errno) {
  throw Error("cannot " + action + " " + path.string() + ": " + std::generic_category().message(cause));
}

std::string readAll(std::FILE* file, const std::string& name) {
  std::string bytes;
  std::array<char, 65536> block{};
  while (std::feof(file) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file));
    if (std::ferror(file) != 0) cannot("read", name);
    if (bytes.size() > maxInputBytes) throw Error(name + " is larger than the limit of 64 MiB");
  }
  return bytes;
}

bool put(const fs::path& path, const char* mode, std::string_view contents) {
  const File file(std::fopen(path.c_str(), mode));
  return file && std::fwrite(contents.data(), 1, contents.size(), file.get()) == contents.size() &&
         std::fflush(file.get()) == 0;
}

/// A device or a pipe, which must be written to and never replaced.
bool isStream(const fs::path& path) {
  std::error_code ignored;
  return fs::is_other(path, ignored);
}

/// The descriptor through which this process writes to that file already, as /dev/stdout may name a log.
std::optional<int> openAs(const fs::path& path) {
  constexpr int mostDescriptors = 256;
  struct stat wanted{};
  if (stat(path.c_str(), &wanted) != 0) return {};
  for (int fd = STDOUT_FILENO; fd < mostDescriptors; ++fd) {
    struct stat found{};
    if (fstat(fd, &found) == 0 && found.st_dev == wanted.st_dev && found.st_ino == wanted.st_ino &&
        (fcntl(fd, F_GETFL) & O_ACCMODE) != O_RDONLY)
      return fd;
  }
  return {};
}

void writeThrough(int fd, const fs::path& path, std::string_view contents) {
  while (!contents.empty()) {
    const auto written = write(fd, contents.data(), contents.size());
    if (written < 0) cannot("write", path);
    contents.remove_prefix(static_cast<std::size_t>(written));
  }
}

fs::path throughLinks(const fs::path& path) {
  std::error_code failure;
  const fs::path resolved = fs::weakly_canonical(path, failure);
  return failure ? path : resolved;
}

/// Writes the contents beside the file, where a rename can put them in its place.
fs::path draft(const fs::path& path, std::string_view contents) {
  fs::path beside = throughLinks(path).string() + ".part" + std::to_string(getpid());
  if (!put(beside, "wb", contents)) {
    const int cause = errno;
    unlink(beside.c_str());
    cannot("write", path, cause);
  }
  return beside;
}

}  // namespace

std::string readFile(const fs::path& path) {
  const File file(std::fopen(path.c_str(), "rb"));
  if (!file) cannot("read", path);
  return readAll(file.get(), path.string());
}

std::string readStandardInput() { return readAll(stdin, "standard input"); }

void requireWritable(const fs::path& path) {
  if (openAs(path)) return;
  std::error_code ignored;
  if (fs::is_directory(path, ignored) || !path.has_filename()) cannot("write", path, EISDIR);
  if (fs::exists(path, ignored) && access(path.c_str(), W_OK) != 0) cannot("write", path);
  if (!isStream(path)) unlink(draft(path, "").c_str());
}

void requireWritableDirectory(const fs::path& path) {
  std::error_code failure;
  fs::create_directories(path, failure);
  if (failure) cannot("create", path, failure.value());
  const fs::path probe = path / (".probe" + std::to_string(getpid()));
  if (!put(probe, "wb", "")) cannot("write in", path);
  unlink(probe.c_str());
}

bool isReplaced(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) && !openAs(path);
}

void writeFile(const fs::path& path, std::string_view contents) {
  if (const std::optional<int> fd = openAs(path)) {
    writeThrough(*fd, path, contents);
    return;
  }
  if (isStream(path)) {
    appendToFile(path, contents);
    return;
  }
  const fs::path whole = draft(path, contents);
  if (std::rename(whole.c_str(), throughLinks(path).c_str()) != 0) {
    const int cause = errno;
    unlink(whole.c_str());
    cannot("write", path, cause);
  }
}

void appendToFile(const fs::path& path, std::string_view contents) {
  if (!put(path, "ab", contents)) cannot("write", path);
}

}  // namespace propcheck
