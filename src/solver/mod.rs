//! Solves systems of equations, step by step.
