// Chooses the searches by the question's structure, and shares the time among them.
#pragma once

#include "local_search/context.hpp"

namespace fairconn::search {

// Annealing keeps tables of agents by goods and of agents by agents.
constexpr double kMostCells = 3e7;

// Runs until the context stops it, or returns if there is nothing more that it can do.
void run_portfolio(Context& context, const std::vector<Owners>& starts);

}  // namespace fairconn::search
