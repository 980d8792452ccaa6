// The prover on mutants of every example, without the tests that come first in `prove`.
#include "equations_helpers.hpp"
#include "src/prover/prover.hpp"

namespace propcheck {
namespace {

/// Changes one word on the right of an equation: into another word of that line or of its kind, or into a
/// neighbour's place. Most results have a type error.
std::string mutantOf(const std::string& text, Random& random) {
  static const std::vector<std::vector<std::string>> kinds{{"+", "-", "*"},
                                                           {"0", "1", "2"},
                                                           {"<", "<=", ">", ">=", "==", "/="},
                                                           {"True", "False"},
                                                           {"first", "(next first)"},
                                                           {"r", "(next r)", "first"},
                                                           {"next", "id"},
                                                           {"c", "HALT"},
                                                           {"m", "empty"},
                                                           {"s", "[]", "(tail s)"}};
  std::vector<std::string> lines = split(text, '\n');
  std::string& line = lines[random.below(lines.size())];
  const std::size_t start = std::min(line.find(" = "), line.find(" -> "));
  if (start == std::string::npos || mentionsAny(line, {"--", "data ", "type ", "::"})) return text;

  std::vector<std::string> words;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const auto isBreak = [](char c) { return std::string_view(" ()[],").find(c) != std::string_view::npos; };
    if (i == 0 || isBreak(line[i]) || isBreak(line[i - 1])) words.emplace_back();
    words.back() += line[i];
  }
  std::erase(words, "");
  const std::size_t onLeft = static_cast<std::size_t>(
      std::ranges::find_if(words, [](const std::string& each) { return each == "=" || each == "->"; }) -
      words.begin());
  std::string& word = words[onLeft + random.below(words.size() - onLeft)];
  std::string& other = words[random.below(words.size())];
  const auto kind =
      std::ranges::find_if(kinds, [&](const auto& each) { return std::ranges::count(each, word) > 0; });
  if (kind != kinds.end() && random.percent(50)) {
    word = (*kind)[random.below(kind->size())];
  } else if (std::isalpha(word[0]) == 0 || std::isalpha(other[0]) == 0) {
    return text;
  } else if (random.percent(50)) {
    word = other;
  } else {
    std::swap(word, other);
  }
  line = join(words, "");
  return join(lines, "\n");
}

bool hasCounterexample(const Check& check) {
  constexpr std::size_t trials = 400;
  Random random(Seed{1});
  Observer observer;
  for (std::size_t i = 0; i < trials; ++i) {
    const ArenaScope scope;
    const Nodes size = std::max(check.domain->smallest(), static_cast<Nodes>(3 + (i % 12)));
    if (judge(check, check.domain->draw(random, size, {}), observer).failed) return true;
  }
  return false;
}

struct Mutants {
  std::size_t all = 0;
  std::size_t wrong = 0;
  std::size_t proved = 0;
};

void tryMutant(const std::string& text, const std::string& file, Mutants& count) {
  std::vector<Check> checks;
  try {
    checks = checksIn(text, file);
  } catch (const Error&) {
    return;
  }
  prover::Prover prover(checks[0].equations, prover::workForStatement / 10);
  bool isWrong = false;
  bool isRight = true;
  for (std::size_t i = 0; i < checks[0].equations->statements.size(); ++i) {
    const bool proved = prover.prove(checks[0].equations->statements[i]).theorem != nullptr;
    const bool fails = (proved || !isWrong) && hasCounterexample(checks[i]);
    EXPECT_FALSE(proved && fails) << checks[i].id << " in\n" << text;
    isWrong |= fails;
    isRight &= proved;
  }
  ++count.all;
  count.wrong += isWrong ? 1 : 0;
  count.proved += isRight ? 1 : 0;
}

TEST(ProverOnMutants, NoneThatHasACounterexampleIsProved) {
  constexpr std::size_t ofEachFile = 20;
  constexpr std::size_t mostTries = 5'000;
  Mutants count;
  for (const char* folder : {"/../specs", "/equations", "/proofs"}) {
    for (const auto& entry : std::filesystem::directory_iterator(std::string(PROPCHECK_EXAMPLES) + folder)) {
      const std::string file = entry.path().filename().string();
      if (!isHaskellFile(file) || file == "Memory.hs") continue;
      const std::string text = readFile(entry.path());
      Random random(streamOf(Seed{2020}, file));
      std::set<std::string> seen{text};
      const std::size_t enough = count.all + ofEachFile;
      for (std::size_t i = 0; i < mostTries && count.all < enough; ++i) {
        if (const auto [mutant, isNew] = seen.insert(mutantOf(text, random)); isNew)
          tryMutant(*mutant, file, count);
      }
    }
  }
  std::cout << count.all << " mutants: " << count.wrong << " have a counterexample, and " << count.proved
            << " are proved\n";
  EXPECT_GE(count.wrong, 300U);
  // Some changes are harmless, so the prover has had its chance to say yes.
  EXPECT_GE(count.proved, 10U);
}

}  // namespace
}  // namespace propcheck
