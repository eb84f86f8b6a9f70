// A connected allocation, and the random moves that lead to others.
#pragma once

#include <memory>

#include "local_search/ledger.hpp"

namespace fairconn::search {

class Walk : public Layout {
 public:
  explicit Walk(Session& session) : ledger(session, *this), session_(session) {}

  Ledger ledger;

  // A new random allocation to start from. Successive calls may differ in kind.
  virtual Owners fresh_start() = 0;

  virtual void load(const Owners& owners) = 0;
  virtual Owners owners() const = 0;

  // Make a move, to be settled in the ledger and then kept or undone. False if none was made.
  virtual bool propose() = 0;
  virtual void keep() = 0;
  virtual void undo() = 0;

 protected:
  Session& session_;
};

std::unique_ptr<Walk> graph_walk(Session& session);
std::unique_ptr<Walk> line_walk(Session& session);

inline std::unique_ptr<Walk> walk_for(Session& session) {
  return session.question.graph.line.empty() ? graph_walk(session) : line_walk(session);
}

}  // namespace fairconn::search
