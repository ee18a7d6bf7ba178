namespace Spillover;

/// <summary>Input that cannot be used: a syntax error, an unknown name, a value out of range or a request past a limit.</summary>
/// <param name="message">Names the input and the rule that it broke.</param>
public sealed class InputException(string message) : Exception(message);
