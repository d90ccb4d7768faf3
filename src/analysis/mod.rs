//! Analyses, as systems of equations.
