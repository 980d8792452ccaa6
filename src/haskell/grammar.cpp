#include "src/haskell/grammar.hpp"

#include <fmt/format.h>

#include <set>

#include "src/haskell/alternatives.hpp"
#include "src/haskell/instances.hpp"

namespace propcheck::haskell {
namespace {

bool isData(const Declaration& declaration) { return declaration.form != Declaration::Form::synonym; }

void addOnce(std::vector<std::string>& lines, std::string line) {
  if (std::ranges::count(lines, line) == 0) lines.push_back(std::move(line));
}

}  // namespace

class DataTypes::Reader {
 public:
  Reader(DataTypes& out, const std::vector<File>& files) : out_(out) {
    std::vector<std::string> names;
    for (const File& file : files) {
      names.push_back(file.name);
      for (const Declaration& each : modules_.emplace_back(file.bytes, file.name).declarations()) {
        if (isData(each)) dataTypes_.push_back(&each);
      }
    }
    files_ = join(names, ", ");
    if (dataTypes_.empty())
      throw Error(files_ + " has no data declaration, such as: data Expr = Lit Int | Add Expr Expr");
  }

  void define(const std::string& start) {
    const Instances instances(types_, startType(start));
    const std::vector<InstanceId> reachable = instances.reachable();
    std::set<const Declaration*> reached;
    std::set<std::string> places;
    bool hasChoice = false;
    for (const InstanceId id : reachable) {
      const Instance& instance = instances[id];
      reached.insert(instance.type.declaration);
      noteSkipped(instance);
      for (const Form& form : instance.forms) {
        places.insert(form.place);
        noteLacks(instances, form, id == InstanceId::start);
        hasChoice |= form.isUsable && !std::ranges::all_of(form.parts, [](const auto& part) {
                       return part.child.has_value();
                     });
      }
      hasChoice |= std::ranges::count(instance.forms, true, &Form::isUsable) > 1;
    }
    for (const Declaration* each : dataTypes_) {
      if (!reached.contains(each) && each->module == dataTypes_[0]->module)
        out_.unreached_.emplace_back(each->name.text);
    }
    if (wantsModule_)
      out_.leftOut_.emplace_back("a further --grammar can name the module that declares a type");
    const Instance& first = instances[InstanceId::start];
    if (!first.hasValues || (!hasChoice && !out_.leftOut_.empty())) refuse(first);
    for (const InstanceId id : reachable) addSort(instances, instances[id]);
    for (const Declaration* each : dataTypes_) {
      if (reached.contains(each)) noteOtherIndices(*each, places);
    }
  }

 private:
  Type startType(const std::string& start) {
    const std::string text = start.empty() ? std::string(dataTypes_[0]->name.text) : decode(start);
    const std::vector<Token> tokens = tokensOf(out_.names_.emplace_back(text), "--start");
    std::vector<Token> padded = tokens;
    try {
      if (tokens.empty()) throw Lack{text, Lack::Kind::undeclared};
      Type type = types_.resolve(tokens, *dataTypes_[0]->module, {});
      while (type.declaration != nullptr && type.arguments.size() < type.declaration->parameters.size()) {
        padded.push_back({Token::Kind::name, "Prelude.Int"});
        type = types_.resolve(padded, *dataTypes_[0]->module, {});
        out_.hasParameters_ = true;
      }
      requireTerms(type);
      return type;
    } catch (const Lack& lack) {
      if (lack.kind != Lack::Kind::undeclared) throw Error(files_ + ": the start type needs " + lack.what);
      std::vector<std::string> names;
      names.reserve(dataTypes_.size());
      for (const Declaration* each : dataTypes_) names.emplace_back(each->name.text);
      throw Error(fmt::format("{} declares no data type {}{} (it has {})", files_, printable(lack.what),
                              suggestion(lack.what, names), join(names, ", ")));
    }
  }

  void requireTerms(const Type& type) const {
    const bool isList =
        type.name == Type::list && type.arguments.size() == 1 && type.arguments[0] != Type{"Char"};
    const bool isDeclared =
        type.declaration != nullptr && type.arguments.size() == type.declaration->parameters.size();
    if (!isList && !isDeclared && type.name != Type::tuple)
      throw Error(files_ + ": --start needs a type with constructors, not " + types_.nameOf(type));
  }

  void noteSkipped(const Instance& instance) {
    const Declaration* const declared = instance.type.declaration;
    if (declared == nullptr || declared->skipped.empty()) return;
    addOnce(out_.leftOut_,
            fmt::format("{}: '{}' is in a branch that the preprocessor may not take",
                        declared->module->place(declared->skipped[0]), spelling(declared->skipped)));
  }

  /// A constructor of a GADT may make its type only at arguments that no term needs.
  void noteOtherIndices(const Declaration& declared, const std::set<std::string>& placesReached) {
    for (const Alternative& alternative : alternativesOf(declared)) {
      const std::string place = declared.module->place(alternative.name);
      if (placesReached.contains(place)) continue;
      addOnce(out_.leftOut_,
              fmt::format("{}: {} makes {}, which no {} holds; --start chooses another type", place,
                          alternative.name.text, spelling(alternative.result), out_.start()));
    }
  }

  void noteLacks(const Instances& instances, const Form& form, bool isOfStart) {
    const auto note = [&](const Form& lacking, const std::string& who) {
      std::vector<std::string> whats;
      for (const Lack& lack : instances.lacksOf(lacking)) {
        whats.push_back(lack.what);
        wantsModule_ |= lack.kind == Lack::Kind::undeclared;
      }
      addOnce(out_.leftOut_, fmt::format("{}: {} needs {}", form.place.empty() ? files_ : form.place, who,
                                         join(whats, " and ")));
    };
    if (form.place.empty() && !isOfStart) return;
    if (!form.isUsable) return note(form, form.place.empty() ? "an item" : form.name);
    // A list of an unknown type can still be empty. That is told of the constructor that holds it.
    std::vector<const Form*> holders{&form};
    for (std::size_t done = 0; done < holders.size();) {
      for (const Form::Part& part : holders[done++]->parts) {
        if (!part.child || !instances[*part.child].isBuiltin) continue;
        for (const Form& inner : instances[*part.child].forms) {
          if (!inner.isUsable) note(inner, "a part of " + form.name);
          if (inner.isUsable && std::ranges::count(holders, &inner) == 0) holders.push_back(&inner);
        }
      }
    }
  }

  [[noreturn]] void refuse(const Instance& start) const {
    std::string message =
        fmt::format("{}: {} of type {}", files_,
                    start.hasValues ? "only one value is left" : "no finite value", start.name);
    if (start.forms.empty()) message += ": it has no constructor";
    for (const std::string& line : out_.leftOut_) message += "\n  " + line;
    if (!out_.unreached_.empty())
      message += "\n  --start chooses another type: " + join(out_.unreached_, ", ");
    throw Error(message);
  }

  void addSort(const Instances& instances, const Instance& instance) {
    const auto kept = [&](const std::string& text) -> std::string_view {
      return out_.names_.emplace_back(text);
    };
    for (const Form& form : instance.forms) {
      if (!form.isUsable) continue;
      std::vector<Field>& fields = out_.fields_.emplace_back();
      for (const Form::Part& part : form.parts) {
        fields.emplace_back(part.field).label = kept(part.label);
        if (part.child) fields.back().sort = kept(instances[*part.child].name);
      }
      Constructor& constructor = out_.constructors_.emplace_back(kept(form.name), fields);
      constructor.notation = form.notation;
      constructor.precedence = form.precedence;
      out_.grammar_.add(instance.name, {constructor});
      if (!instance.isBuiltin &&
          std::ranges::count(out_.declared_, constructor.name, &Constructor::name) == 0)
        out_.declared_.push_back(&constructor);
    }
  }

  DataTypes& out_;
  std::deque<Module> modules_;
  Types types_{modules_};
  std::string files_;
  std::vector<const Declaration*> dataTypes_;
  bool wantsModule_ = false;
};

DataTypes::DataTypes(const std::vector<File>& files, const std::string& start) {
  Reader(*this, files).define(start);
}

}  // namespace propcheck::haskell
