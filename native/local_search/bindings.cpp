// The module fairconn.heuristics._local_search. Its Python side is heuristics/compiled.py.
#include "common/from_python.hpp"
#include "local_search/portfolio.hpp"
#include "local_search/walk.hpp"

namespace py = pybind11;

namespace fairconn::search {
namespace {

template <typename Field>
void read(py::handle source, const char* name, Field& field) {
  field = source.attr(name).cast<Field>();
}

// The rows come from an iterator, in which Python can switch threads and watch its budget.
Question question_from(py::handle source) {
  Question question;
  Graph& graph = question.graph;
  read(source, "goods", graph.goods);
  read(source, "complete", graph.complete);
  read(source, "line", graph.line);
  read(source, "is_cycle", graph.is_cycle);
  for (const py::handle row : source.attr("neighbours")) {
    graph.neighbours.push_back(row.cast<Goods>());
  }
  for (const py::handle row : source.attr("rows")) question.rows.push_back(row.cast<Amounts>());
  read(source, "row_of", question.row_of);
  const py::object envy = source.attr("envy");
  if (!envy.attr("up_to").is_none()) read(envy, "up_to", question.envy.up_to);
  read(envy, "outer", question.envy.outer);
  read(envy, "any_good", question.envy.any_good);
  read(envy, "any_valued_good", question.envy.any_valued_good);
  read(source, "ips_divisor", question.ips_divisor);
  question.aim = static_cast<Aim>(source.attr("aim").cast<int>());
  read(source, "rank", question.rank);
  read(source, "scale", question.scale);
  read(source, "aim_factor", question.aim_factor);
  return question;
}

News news_from(py::handle source) {
  News news;
  Terms& terms = news.terms;
  read(source, "floors", terms.floors);
  for (const py::handle quota : source.attr("quotas")) {
    terms.quotas.push_back({quota.attr("count").cast<int>(), quota.attr("levels").cast<Amounts>()});
  }
  read(source, "total", terms.total);
  read(source, "log_product", terms.log_product);
  read(source, "bound", terms.bound);
  read(source, "best_utilities", terms.best_utilities);
  read(source, "best", news.best);
  return news;
}

// Runs `work` on a new context, without the GIL.
void in_context(py::handle source, py::handle exchange, py::handle budget, std::uint64_t seed,
                const std::function<void(Context&)>& work) {
  const Question question = question_from(source);
  const auto exchange_with_gil = [exchange](const Owners& find, const Owners& near_miss) {
    const py::gil_scoped_acquire gil;
    return news_from(exchange(find, near_miss));
  };
  Context context(question, source.attr("typical").cast<std::vector<double>>(), clock_from(budget),
                  exchange_with_gil, seed);
  const py::gil_scoped_release released;
  context.exchange();
  try {
    work(context);
  } catch (const Stopped&) {
    // The usual end of a search.
  }
  context.hand_over();
}

void search(py::handle source, py::handle exchange, py::handle budget, std::uint64_t seed,
            const std::vector<Owners>& starts) {
  in_context(source, exchange, budget, seed,
             [&](Context& context) { run_portfolio(context, starts); });
}

using Step = std::pair<Owners, Amounts>;

// For tests: the owners, and what each agent lacks, after every move and every undoing.
std::vector<Step> trace(py::handle source, py::handle exchange, py::handle budget,
                        std::uint64_t seed, const Owners& start, int moves) {
  std::vector<Step> steps;
  in_context(source, exchange, budget, seed, [&](Context& context) {
    const std::unique_ptr<Walk> walk = walk_for(context);
    const auto note = [&] {
      Amounts lacks;
      for (int agent = 0; agent < context.question.agents(); ++agent) {
        lacks.push_back(walk->ledger.lack(agent));
      }
      steps.emplace_back(walk->owners(), lacks);
    };
    walk->load(start);
    note();
    for (int move = 0; move < moves; ++move) {
      if (!walk->propose()) continue;
      walk->ledger.settle();
      note();
      if (context.random.one_in(3)) {
        walk->undo();
        note();
      } else {
        walk->keep();
      }
    }
  });
  return steps;
}

}  // namespace
}  // namespace fairconn::search

PYBIND11_MODULE(_local_search, module) {
  module.attr("MOST_CELLS") = fairconn::search::kMostCells;
  module.def("search", &fairconn::search::search);
  module.def("trace", &fairconn::search::trace);
}
