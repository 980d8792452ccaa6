// What a Haskell file declares and imports. The bodies of its declarations are read only when they are
// needed.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>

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
  /// The words of its `deriving` clauses.
  std::vector<std::string_view> derived{};
};

struct Fixity {
  enum class Side : std::uint8_t { left, right, none };
  std::uint8_t precedence = 9;
  Side side = Side::left;
};

/// Where the instance of a class for a type comes from.
enum class Origin : std::uint8_t { none, derived, written };

struct Import {
  std::string_view module;
  std::string_view qualifier;
  bool onlyQualified;
  bool hides;
  /// What it takes, or else what it hides.
  std::set<std::string_view> names;
};

class Module {
 public:
  /// `file` names the text in errors.
  Module(std::string_view bytes, std::string file);
  Module(const Module&) = delete;
  Module& operator=(const Module&) = delete;

  const std::string& file() const { return file_; }
  std::string_view name() const { return name_; }
  const Source& source() const { return source_; }
  Tokens tokens() const { return tokens_; }
  const std::vector<Token>& comments() const { return comments_; }
  const std::vector<Import>& imports() const { return imports_; }
  /// In the order of the file.
  const std::deque<Declaration>& declarations() const { return declarations_; }
  /// Null if there is none.
  const Declaration* find(std::string_view type) const;
  bool hasFixity(std::string_view name) const { return fixities_.contains(name); }
  Fixity fixityOf(std::string_view name) const;
  Origin instanceOf(std::string_view typeClass, std::string_view type) const;

  /// "FILE:LINE:COLUMN"
  std::string place(const Token& at) const;
  /// Throws Error.
  [[noreturn]] void fail(const Token& at, const std::string& cause) const;

 private:
  void addImport(Tokens tokens);
  void addFixity(Tokens tokens);
  void addInstance(Tokens tokens, Origin origin);
  void addType(Tokens tokens);
  void add(Declaration declaration);

  std::string file_;
  Source source_;
  std::vector<Token> comments_;
  std::vector<Token> tokens_;
  std::string_view name_ = "Main";
  std::vector<Import> imports_;
  std::deque<Declaration> declarations_;
  std::map<std::string_view, Declaration*> byName_;
  std::map<std::string_view, Fixity> fixities_;
  /// By class and type.
  std::map<std::pair<std::string_view, std::string_view>, Origin> instances_;
};

/// All of a text's tokens, with ASCII for Haskell's other arrows and colons.
std::vector<Token> tokensOf(std::string_view text, const std::string& file,
                            std::vector<Token>* comments = nullptr);

}  // namespace propcheck::haskell
