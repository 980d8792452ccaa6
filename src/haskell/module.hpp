// What a Haskell file declares and imports. The bodies of its declarations are read only when they are
// needed.
#pragma once

#include <deque>
#include <map>
#include <optional>

#include "src/haskell/source.hpp"
#include "src/haskell/tokens.hpp"

namespace propcheck::haskell {

class Module;

struct Declaration {
  enum class Form : std::uint8_t { data, gadt, synonym };

  const Module* module;
  Token name;
  Form form;
  /// One that only a kind signature gives has no name.
  std::vector<std::string_view> parameters{};
  /// After the `=` or `where`, and before any `deriving`.
  std::vector<Token> body{};
  /// What the preprocessor takes out of the body.
  std::vector<Token> skipped{};
  /// Another declaration of the name.
  std::optional<Token> again{};
};

struct Import {
  std::string_view module;
  std::string_view qualifier;
  bool onlyQualified;
};

class Module {
 public:
  /// `file` names the text in errors.
  Module(std::string_view bytes, std::string file);
  Module(const Module&) = delete;
  Module& operator=(const Module&) = delete;

  const std::string& file() const { return file_; }
  std::string_view name() const { return name_; }
  const std::vector<Import>& imports() const { return imports_; }
  /// In the order of the file.
  const std::deque<Declaration>& declarations() const { return declarations_; }
  /// Null if there is none.
  const Declaration* find(std::string_view type) const;
  bool hasFixity(std::string_view constructor) const { return precedences_.contains(constructor); }
  std::uint8_t precedenceOf(std::string_view constructor) const;

  /// "FILE:LINE:COLUMN"
  std::string place(const Token& at) const;
  /// Throws Error.
  [[noreturn]] void fail(const Token& at, const std::string& cause) const;

 private:
  void addImport(Tokens tokens);
  void addFixity(Tokens tokens);
  void addType(Tokens tokens);
  void add(Declaration declaration);

  std::string file_;
  Source source_;
  std::string_view name_ = "Main";
  std::vector<Import> imports_;
  std::deque<Declaration> declarations_;
  std::map<std::string_view, Declaration*> byName_;
  std::map<std::string_view, std::uint8_t> precedences_;
};

/// All of a text's tokens, with ASCII for Haskell's other arrows and colons.
std::vector<Token> tokensOf(std::string_view text, const std::string& file);

}  // namespace propcheck::haskell
