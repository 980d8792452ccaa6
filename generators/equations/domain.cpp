#include "generators/equations/domain.hpp"

#include "generators/equations/cases.hpp"
#include "generators/terms/systematic.hpp"

namespace propcheck::equations {

DomainPointer domainOf(Subject subject) {
  const evaluator::Sorts& sorts = subject.sorts;
  const std::vector<core::Variable>& variables = subject.statement.variables;
  DomainDefinition definition{sorts.grammar(), sorts.variables(), {}};
  definition.hasExpression = !variables.empty() && core::holdsDeclared(*variables[0].type);
  if (definition.hasExpression) {
    const auto isBuiltin = [&](const core::Type* type) {
      return !type->isDeclared && !type->isBoolean() && sorts.operandOf(*type) == nullptr;
    };
    if (std::ranges::any_of(core::typesWithin(*variables[0].type), isBuiltin))
      definition.isCounted = evaluator::Sorts::isDeclared;
    definition.systematic = [](const Domain& domain, Random random, Nodes size) {
      return systematicOf(
          domain, size, coveringOf(domain.syntax, {domain.syntax.id(domain.principal().sort), size}, random));
    };
  }
  definition.draw =
      std::bind_front(&CaseGenerator::draw, std::make_shared<CaseGenerator>(std::move(subject)));
  return makeDomain(std::move(definition));
}

}  // namespace propcheck::equations
