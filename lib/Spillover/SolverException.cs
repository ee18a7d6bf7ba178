namespace Spillover;

/// <summary>The value of a computation was asked for, but the computation did not succeed.</summary>
/// <param name="message">Says why the solver stopped.</param>
public sealed class SolverException(string message) : Exception(message);
