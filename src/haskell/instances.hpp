// Every type that a start type leads to, at its arguments, with the constructors that can be generated.
#pragma once

#include <functional>

#include "src/haskell/types.hpp"

namespace propcheck::haskell {

/// A position among the instances. The start type is the first.
enum class InstanceId : std::size_t { start };  // NOLINT(performance-enum-size)

struct Form {
  struct Part {
    /// Without its sort and its label.
    Field field;
    std::string label;
    std::optional<InstanceId> child;
  };

  std::string name;
  Constructor::Notation notation = Constructor::Notation::prefix;
  std::uint8_t precedence = 0;
  /// "FILE:LINE:COLUMN"; empty for a built-in constructor.
  std::string place{};
  std::vector<Part> parts{};
  /// Of its own fields.
  std::vector<Lack> lacks{};
  /// Whether it lacks nothing, and its children all have finite values.
  bool isUsable = false;
};

struct Instance {
  Type type;
  std::string name;
  bool isBuiltin;
  std::vector<Form> forms{};
  bool hasValues = false;
};

class Instances {
 public:
  /// Throws Error if a declaration that it leads to is malformed.
  Instances(const Types& types, const Type& start);

  const Instance& operator[](InstanceId id) const { return all_[static_cast<std::size_t>(id)]; }
  /// Those that usable constructors lead to, the start first.
  std::vector<InstanceId> reachable() const;
  /// Why a constructor is not usable, however far below it the causes are.
  std::vector<Lack> lacksOf(const Form& form) const;

 private:
  InstanceId idOf(const Type& type);
  std::vector<Form> formsOf(const Type& type);
  std::vector<Form> declaredForms(const Type& type);
  Form::Part partOf(const Type& type);
  void addPart(Form& form, const std::string& label, const std::function<Type()>& type);
  void findValues();

  const Types& types_;
  std::deque<Instance> all_;
  std::map<std::string, InstanceId> ids_;
};

}  // namespace propcheck::haskell
