// The parts of a page that tell of one check.
#pragma once

#include "src/report/html/element.hpp"
#include "src/report/report.hpp"

namespace propcheck::html {

/// Past so many bytes, a page only says what else there was.
constexpr std::size_t fullPage = 2'500'000;

inline bool isFull(Element page) { return page.pageSize() > fullPage; }

// ---- counterexample.cpp

void addCounterexample(Element section, const Result& failed, const Counterexample& found);
/// As a list of labels and texts.
void addDetails(Element section, std::span<const Detail> details);

// ---- runs.cpp

/// The left side's run, and beside it the right side's if there is one.
void addRuns(Element section, std::span<const StepTable> runs);

// ---- statistics.cpp

void addStatistics(Element section, const Result& result);

// ---- proof.cpp

/// The ids of its parts begin with `id`.
void addProof(Element section, const ProofAccount& proof, const std::string& id);

}  // namespace propcheck::html
