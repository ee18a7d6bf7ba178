using System.Numerics;

namespace Spillover;

/// <summary>A state at which every rate of a model is zero, with the eigenvalues that decide its stability.</summary>
public sealed class Equilibrium
{
    /// <param name="model">The model, at the parameter values that the state belongs to.</param>
    /// <param name="state">A converged root of the rates.</param>
    /// <param name="eigenvalues">If left out, they come from the Jacobian in doubles when first wanted.</param>
    internal Equilibrium(Model model, ReadOnlySpan<double> state, Eigenvalue[]? eigenvalues = null)
    {
        Model = model;
        State = new(model.States, state);
        Modes = eigenvalues!;
    }

    /// <summary>The model, at the parameter values that the equilibrium belongs to.</summary>
    public Model Model { get; }

    /// <summary>The value of each state. An absent species is exactly 0.</summary>
    public Values State { get; }

    /// <summary>The conserved totals at which stability is judged; none if any disturbance at all is allowed.</summary>
    public IReadOnlyList<ConservedTotal> Totals { get; internal init; } = [];

    /// <summary>
    /// The eigenvalues of the full Jacobian, absent species included, with multiplicity and by falling real part. The
    /// zero that belongs to each of <see cref="Totals"/> is left out.
    /// </summary>
    /// <exception cref="SolverException">The rates have no finite derivative here.</exception>
    public IReadOnlyList<Complex> Eigenvalues => Array.ConvertAll(Modes, mode => mode.Value);

    /// <summary>
    /// The largest real part of an eigenvalue: the rate at which small disturbances finally grow or decay.
    /// </summary>
    /// <exception cref="SolverException">The rates have no finite derivative here.</exception>
    public double LeadingReal => Modes[0].Value.Real;

    /// <summary>The verdict of the eigenvalues.</summary>
    /// <exception cref="SolverException">The rates have no finite derivative here.</exception>
    public Stability Stability => StabilityRule.Of(Modes);

    /// <summary>Whether every eigenvalue has a negative real part.</summary>
    public bool IsStable => Stability == Stability.Stable;

    /// <summary>The states that are not zero, in the model's order.</summary>
    public IReadOnlyList<string> Present => [.. State.Where(state => state.Value != 0).Select(state => state.Key)];

    /// <summary>
    /// The levels of the thresholds that hold the state, such as x - 0.5: both sides lead to them, and the rates
    /// balance as a mean of the two. Each has the eigenvalue -∞. Only an attractor can have any.
    /// </summary>
    public IReadOnlyList<Expr> Thresholds => Surrogate?.Thresholds ?? [];

    /// <summary>The equations that it solves, if the model's own are not smooth here.</summary>
    internal SmoothSurrogate? Surrogate { get; init; }

    internal Eigenvalue[] Modes => field ??= StabilityRule.Eigenvalues(Jacobian(), State.Count);

    /// <summary>The value here of any expression in the model's names.</summary>
    /// <exception cref="InputException">A name is unknown.</exception>
    public double this[Expr quantity] => Model.Evaluate(Surrogate?.Mean(Model.Expand(quantity)) ?? quantity, State);

    /// <summary>The derivative of a quantity by a parameter, as the equilibrium moves with that parameter.</summary>
    /// <exception cref="InputException">A name is unknown.</exception>
    /// <exception cref="SolverException">An eigenvalue is zero, so the equilibrium need not move smoothly.</exception>
    public double Sensitivity(Expr quantity, string parameter)
    {
        var expanded = Model.Expand(quantity);
        var name = Model.ResolveParameter(parameter);
        var size = State.Count;
        SolverException NoDerivative(string reason) =>
            new($"The equilibrium {State} has no derivative by {name}: {reason}.");
        if (Surrogate is not null)
        {
            return new Equilibrium(Surrogate.Model, State.Span).Sensitivity(Surrogate.Mean(expanded), name);
        }

        if (Totals.Count > 0)
        {
            var restoring = Conservation.Of(Model, name) is { } kept && kept.Totals.Count == Totals.Count
                ? kept.Restoring
                : throw NoDerivative("changing it breaks a conservation law");
            return new Equilibrium(restoring, State.Span).Sensitivity(quantity, name);
        }

        var jacobian = Jacobian();
        var push = new double[size];
        var motion = new double[size];
        Model.Compiled.RatesBy(name)(0, State.Span, Model.Parameters.Span, push);

        // The implicit function theorem gives a linear system. Newton's method refines its solution and keeps absent
        // species at 0.
        if (Modes.Any(mode => mode.Value.Magnitude <= mode.Uncertainty)
            || new Newton(size).Solve(Linearised, motion) != NewtonOutcome.Converged)
        {
            throw NoDerivative("its Jacobian is singular, as at a fold or a threshold");
        }

        var throughStates =
            Model.States.Select((state, i) => motion[i] == 0 ? 0 : motion[i] * this[expanded.Derivative(state)]);
        return this[expanded.Derivative(name)] + throughStates.Sum();

        void Linearised(ReadOnlySpan<double> x, Span<double> residual, Span<double> matrix)
        {
            jacobian.CopyTo(matrix);
            push.CopyTo(residual);
            for (var k = 0; k < jacobian.Length; k++)
            {
                residual[k / size] += jacobian[k] * x[k % size];
            }
        }
    }

    /// <summary>The state, as text that <see cref="Values.Parse"/> reads back.</summary>
    public override string ToString() => State.ToString();

    /// <summary>This equilibrium, as a root of the same equations as another is.</summary>
    internal Equilibrium WithSurrogateOf(Equilibrium other) =>
        new(Model, State.Span, Modes) { Totals = Totals, Surrogate = other.Surrogate };

    /// <summary>
    /// The Jacobian in doubles, row by row. An entry that is undefined at zero, as with x^0.5, is taken just above it.
    /// </summary>
    internal double[] Jacobian()
    {
        var smooth = Surrogate?.Model ?? Model;
        var jacobian = smooth.JacobianAt(State.Span);
        if (jacobian.All(double.IsFinite))
        {
            return jacobian;
        }

        var nearby = smooth.JacobianAt([.. State.Numbers.Select(value => value == 0 ? Doubles.SafeToCube : value)]);
        return [.. jacobian.Zip(nearby, (here, near) => double.IsFinite(here) ? here : near)];
    }
}
