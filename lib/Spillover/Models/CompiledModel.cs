using System.Collections.Concurrent;

namespace Spillover.Models;

/// <summary>
/// A model's equations with their derivatives and kernels, each made on first use.
/// Parameter values are arguments of the kernels, so models that differ only in values share one of these.
/// </summary>
internal sealed class CompiledModel(
    IReadOnlyList<string> states, IReadOnlyList<string> parameters, IReadOnlyList<Expr> equations)
{
    /// <summary>The most operations, when a quantity that equations share is counted once in each of them.</summary>
    public const int MaxOperations = 1_000_000;

    private readonly ConcurrentDictionary<string, Kernel> parameterDerivatives = [];
    private readonly ConcurrentDictionary<Type, Lazy<object>> attachments = [];

    public IReadOnlyList<string> States => states;

    public IReadOnlyList<string> Parameters => parameters;

    /// <summary>The rates in terms of time, states and parameters alone.</summary>
    public IReadOnlyList<Expr> Equations => equations;

    /// <summary>The events, in the same terms. All the actions of one read the values from before it.</summary>
    public IReadOnlyList<ModelEvent> Events { get; init; } = [];

    public bool HasEvents => Events.Count > 0;

    /// <summary>
    /// The switching surfaces, with the equations in terms of their modes. They are found unless given.
    /// </summary>
    public LockedRates Locked { get => field ??= new SurfaceFinder(states).Find(equations, Events); init; }

    /// <summary>The states whose rates vanish at a ceiling. They are found unless given.</summary>
    public Share[] Shares { get => field ??= Share.Find(this, equations); init; }

    /// <summary>The remainders whose rates vanish with them. They are found unless given.</summary>
    public Remainder[] Remainders { get => field ??= Remainder.Find(this); init; }

    /// <summary>What an integrator follows while the solution slides along no surface.</summary>
    public Regime FreeMotion => Derived(_ => new Regime(this, Locked));

    public int Size => states.Count;

    /// <summary>The operations in the equations, counted as for <see cref="MaxOperations"/>.</summary>
    public int Operations { get; } = CountOperations(equations);

    public bool IsAutonomous { get; } = !equations.Any(equation => equation.Symbols.Contains(Scope.Time));

    /// <summary>The rates as a tape, for evaluating them in any arithmetic.</summary>
    public Tape RatesTape => field ??= TapeOf(equations);

    /// <summary>Row by row: entry i*Size + j is the derivative of rate i by state j.</summary>
    public IReadOnlyList<Expr> JacobianEntries => field ??= Calculus.Jacobian(RatesTape, first: 1, Size);

    public Kernel Rates => field ??= KernelCompiler.Compile(RatesTape, Size, parameters.Count);

    /// <summary>Writes <see cref="JacobianEntries"/>.</summary>
    public Kernel Jacobian => field ??= Compile(JacobianEntries);

    /// <summary>The derivative of the rates by one parameter, or by time.</summary>
    public Kernel RatesBy(string name) =>
        parameterDerivatives.GetOrAdd(name, _ => Compile([.. equations.Select(equation => equation.Derivative(name))]));

    /// <summary>The place of a name among the states followed by the parameters.</summary>
    public int PlaceOf(string name) => Derived(_ => states.Concat(parameters).Index()
        .ToDictionary(each => each.Item, each => each.Index))[name];

    /// <summary>A tape for expanded expressions, whose inputs are the time, the states and the parameters.</summary>
    public Tape TapeOf(IReadOnlyList<Expr> outputs) => new(outputs, [Scope.Time, .. states, .. parameters]);

    /// <summary>A new kernel for expanded expressions. Compiling takes about a millisecond.</summary>
    public Kernel Compile(IReadOnlyList<Expr> outputs) =>
        KernelCompiler.Compile(TapeOf(outputs), Size, parameters.Count);

    /// <summary>What a solver derives from the equations, made once for each type and kept with them.</summary>
    public T Derived<T>(Func<CompiledModel, T> make)
        where T : class
    {
        var attachment = attachments.GetOrAdd(typeof(T), _ => new(() => make(this)));
        try
        {
            return (T)attachment.Value;
        }
        catch (Exception exception) when (exception is not InputException)
        {
            // A Lazy keeps its exception, and an interruption must not be thrown again at the next call.
            attachments.TryRemove(KeyValuePair.Create(typeof(T), attachment));
            throw;
        }
    }

    private static int CountOperations(IReadOnlyList<Expr> rates)
    {
        var count = rates.SelectMany(rate => Expr.Nodes([rate])).Take(MaxOperations + 1).Count();
        if (count > MaxOperations)
        {
            throw new InputException(
                "With shared quantities counted in each equation, "
                + $"the model passes the limit of {MaxOperations} operations.");
        }

        return count;
    }
}
