namespace Spillover;

/// <summary>What a Rosenbrock method needs of the equations y' = f(t, y), whose Jacobian is J.</summary>
internal interface IStiffSystem<T> where T : unmanaged, ILanes<T>
{
    int Size { get; }

    /// <summary>∂f/∂t where <see cref="Factor"/> was last called; empty if f does not depend on time.</summary>
    ReadOnlySpan<T> TimeDerivative { get; }

    void Rates(in T time, ReadOnlySpan<T> state, Span<T> rates);

    /// <summary>Prepares to solve with the matrix shift·I - J. If that is singular, solutions come out as not finite.</summary>
    void Factor(in T time, ReadOnlySpan<T> state, in T shift);

    /// <summary>Replaces a right-hand side with the solution.</summary>
    void Solve(Span<T> vector);
}
