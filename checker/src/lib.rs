//! Proof checkers on the lamgraph reducer.
