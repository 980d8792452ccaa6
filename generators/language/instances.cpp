#include "generators/language/instances.hpp"

#include <set>

#include "generators/language/ground.hpp"

namespace propcheck::language {
namespace {

/// Lists the goals that a program can lead to, the smallest first, with the instances of the rules for each.
class Instantiation {
 public:
  explicit Instantiation(const Language& language) : language_(language), types_(language) {}

  /// False if there are too many.
  bool run() {
    constexpr std::size_t mostGoals = 160;
    const Declarations& declared = language_.declarations();
    const auto addStart = [&](const Substitution& values) {
      starts.push_back(goalOf(declared.start, values));
      return starts.size() < mostGoals;
    };
    if (!types_.areFew() || !types_.forEachCompletion(Substitution(declared.startVariables), addStart))
      return false;
    // Those that are left waiting get no instance, and so no term.
    for (std::size_t done = 0; done < mostGoals && !waiting_.empty(); ++done) {
      const auto [size, type, sort] = waiting_.extract(waiting_.begin()).value();
      for (const Rule* rule : language_[sort].rules) {
        if (!addChoice(*rule, type)) return false;
      }
    }
    return true;
  }

  std::size_t variableTypes() const { return variableTypes_.size(); }

  std::vector<Instances::Goal> goals;
  std::vector<GoalId> starts;

 private:
  bool addChoice(const Rule& rule, Ground goal) {
    constexpr std::size_t mostInstances = 20'000;
    Substitution known(rule.variables);
    if (!types_.match(rule.result, goal, known)) return true;
    Instances::Choice choice{&rule};
    const bool fits = types_.forEachCompletion(known, [&](const Substitution& values) {
      if (const auto instance = instanceOf(rule, values)) choice.instances.push_back(*instance);
      return ++instances_ < mostInstances && goals.size() < mostInstances;
    });
    goals[static_cast<std::size_t>(numbers_.at(goal))].choices.push_back(std::move(choice));
    return fits;
  }

  std::optional<Instance> instanceOf(const Rule& rule, const Substitution& values) {
    Instance instance{&rule};
    for (std::size_t i = 0; i < rule.operands.size(); ++i) {
      const Operand& field = rule.operands[i];
      if (!field.binds() && !field.refers()) continue;
      const auto type = variableType(field.type, values, field.role == Operand::Role::index);
      if (!type) return {};
      instance.operands[i] = *type;
      instance.needs |= field.refers() ? only(*type) : 0;
    }
    for (std::size_t i = 0; i < rule.children.size(); ++i) {
      const Child& child = rule.children[i];
      instance.children[i] = goalOf(child, values);
      const auto type = child.under ? variableType(*child.under, values, true) : VariableType{};
      if (!type) return {};
      instance.under[i] = *type;
    }
    return instance;
  }

  GoalId goalOf(const Child& child, const Substitution& values) {
    const Ground type = types_.instance(child.type, values);
    const auto [entry, isNew] = numbers_.try_emplace(type, static_cast<GoalId>(goals.size()));
    if (isNew) {
      goals.emplace_back();
      waiting_.emplace(types_.nodes(type), type, child.sort);
    }
    return entry->second;
  }

  /// None once all their numbers are taken, which goes first to the smallest.
  std::optional<VariableType> variableType(const Pattern& type, const Substitution& values, bool isNameless) {
    const std::pair key(types_.instance(type, values), isNameless);
    if (variableTypes() == std::numeric_limits<VariableTypes>::digits && !variableTypes_.contains(key))
      return {};
    return variableTypes_.try_emplace(key, static_cast<VariableType>(variableTypes())).first->second;
  }

  const Language& language_;
  GroundTypes types_;
  std::map<Ground, GoalId> numbers_;
  std::map<std::pair<Ground, bool>, VariableType> variableTypes_;
  std::set<std::tuple<Nodes, Ground, SortId>> waiting_;
  std::size_t instances_ = 0;
};

bool hidesNames(const Rule& rule) {
  return std::ranges::any_of(
      rule.children, [](const Child& child) { return !child.hides.empty() || !child.hidesAll.empty(); });
}

}  // namespace

std::optional<Instances> Instances::of(const Guide& guide) {
  const Language& language = guide.language;
  if (guide.hasStatements() || std::ranges::any_of(language.declarations().rules, hidesNames)) return {};
  Instantiation listed(language);
  if (!listed.run()) return {};
  Instances table(std::move(listed.goals), std::move(listed.starts), listed.variableTypes());
  if (!table.hasEveryRule(language)) return {};
  return table;
}

Instances::Instances(std::vector<Goal> goals, std::vector<GoalId> starts, std::size_t variableTypes)
    : goals_(std::move(goals)), starts_(std::move(starts)) {
  findCosts(variableTypes);
  forEachInstance([&](Goal&, Instance& instance) { addRoomForUses(instance); });
  findCosts(variableTypes);
  std::erase_if(starts_, [&](GoalId start) { return (*this)[start].cheapest == never; });
  for (Goal& goal : goals_) {
    for (Choice& choice : goal.choices) {
      std::erase_if(choice.instances, [](const Instance& each) { return each.cheapest >= never; });
      std::ranges::stable_sort(choice.instances, {}, &Instance::cheapest);
      for (const Instance& instance : choice.instances) choice.anyNeeded |= instance.needs;
    }
    std::erase_if(goal.choices, [](const Choice& choice) { return choice.instances.empty(); });
  }
  forEachInstance([](Goal& goal, const Instance& instance) {
    if (goal.simplest == nullptr && instance.needs == 0 && instance.cheapest == goal.cheapest)
      goal.simplest = &instance;
  });
  forEachStep([](Ways& ways, Step step, Nodes cost) {
    if (cost == ways.cost) ways.steps.push_back(step);
  });
}

template <class Visit>
void Instances::forEachInstance(Visit visit) {
  for (Goal& goal : goals_) {
    for (Choice& choice : goal.choices) {
      for (Instance& instance : choice.instances) visit(goal, instance);
    }
  }
}

template <class Visit>
void Instances::forEachStep(Visit visit) {
  forEachInstance([&](Goal& goal, const Instance& instance) {
    const Rule& rule = *instance.rule;
    if (instance.cheapest >= never) return;
    for (std::size_t i = 0; i < rule.operands.size(); ++i) {
      if (rule.operands[i].refers() && instance.needs == only(instance.operands[i]))
        visit(goal.ways[static_cast<std::size_t>(instance.operands[i])], Step{&instance, i, true},
              instance.cheapest);
    }
    for (std::size_t i = 0; i < rule.children.size() && instance.needs == 0; ++i) {
      const Goal& child = (*this)[instance.children[i]];
      for (std::size_t type = 0; type < goal.ways.size(); ++type) {
        if (child.ways[type].cost != never)
          visit(goal.ways[type], Step{&instance, i, false},
                instance.cheapest - child.cheapest + child.ways[type].cost);
      }
    }
  });
}

void Instances::findCosts(std::size_t variableTypes) {
  bool changed = true;
  const auto lower = [&](Nodes& known, Nodes cost) {
    changed |= cost < known;
    known = std::min(known, cost);
  };
  for (Goal& goal : goals_) {
    goal.cheapest = never;
    goal.ways.assign(variableTypes, {});
  }
  while (std::exchange(changed, false)) {
    forEachInstance([&](Goal& goal, Instance& instance) {
      instance.cheapest = instance.rule->passes ? 0 : 1;
      for (std::size_t i = 0; i < instance.rule->children.size(); ++i)
        instance.cheapest += (*this)[instance.children[i]].cheapest + instance.roomForUses[i];
      if (instance.needs == 0) lower(goal.cheapest, instance.cheapest);
    });
  }
  for (changed = true; std::exchange(changed, false);)
    forEachStep([&](Ways& ways, Step, Nodes cost) { lower(ways.cost, cost); });
}

void Instances::addRoomForUses(Instance& instance) const {
  constexpr Nodes most = 12;
  // Two variables need an operator between them.
  constexpr Nodes toJoinUses = 2;
  for (std::size_t i = 0; i < instance.rule->children.size(); ++i) {
    const Child& child = instance.rule->children[i];
    const Goal& body = (*this)[instance.children[i]];
    const Nodes unused = body.cheapest;
    const bool bindsMore = std::ranges::any_of(
        body.choices, [](const Choice& choice) { return choice.rule->takesApart && choice.rule->binds; });
    Nodes room = 0;
    const auto add = [&](VariableType type) {
      room += std::max(ways(instance.children[i], type).cost, unused) - unused + (bindsMore ? toJoinUses : 0);
    };
    for (const std::size_t operand : child.sees) add(instance.operands[operand]);
    if (child.under) add(instance.under[i]);
    instance.roomForUses[i] = static_cast<std::uint8_t>(std::min(room, most));
  }
}

bool Instances::hasEveryRule(const Language& language) const {
  std::set<const Rule*> met;
  std::set<GoalId> seen(starts_.begin(), starts_.end());
  for (std::vector<GoalId> open = starts_; !open.empty();) {
    const Goal& goal = (*this)[open.back()];
    open.pop_back();
    for (const Choice& choice : goal.choices) {
      met.insert(choice.rule);
      for (const Instance& instance : choice.instances) {
        std::ranges::copy_if(std::span(instance.children).first(choice.rule->children.size()),
                             std::back_inserter(open),
                             [&](GoalId child) { return seen.insert(child).second; });
      }
    }
  }
  return std::ranges::all_of(language.declarations().rules,
                             [&](const Rule& rule) { return !rule.usable || met.contains(&rule); });
}

}  // namespace propcheck::language
