//! Loads the definitions and terms of a file of any kind, for every front end.
