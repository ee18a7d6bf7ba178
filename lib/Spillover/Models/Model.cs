namespace Spillover;

/// <summary>
/// A system of differential equations with parameter values and a starting state. Immutable: each change gives a new
/// model. Names match exactly, or else without regard to case where that is unambiguous.
/// </summary>
public sealed partial class Model
{
    internal Model(ModelSource source, Scope? scope = null, CompiledModel? compiled = null)
    {
        Source = source;
        Scope = scope ?? new(source);
        Compiled = compiled ?? new(
            source.Start.Names, source.Parameters.Names, [.. source.Rates.Select(rate => Scope.Expand(rate.Value))])
        {
            Events = [.. source.Events.Select(each => each.Expanded(source, Scope))],
        };
    }

    /// <summary>The catalogue name, or the name of the file without its extension.</summary>
    public string Name => Source.Name;

    /// <summary>The comment that opens the model's text.</summary>
    public string Description => Source.Description;

    /// <summary>The names of the states, in the order of their equations.</summary>
    public IReadOnlyList<string> States => Start.Names;

    /// <summary>The parameters with their values. A tied parameter is no longer among them.</summary>
    public Values Parameters => Source.Parameters;

    /// <summary>The state at time 0.</summary>
    public Values Start => Source.Start;

    /// <summary>The rate of change of each state, in terms of states, parameters and the time <c>t</c>.</summary>
    public IReadOnlyList<Expr> Equations => Compiled.Equations;

    internal ModelSource Source { get; }

    internal Scope Scope { get; }

    internal CompiledModel Compiled { get; }

    /// <summary>The parameters that <see cref="With(string)"/> has set, with their exact values.</summary>
    internal IReadOnlyDictionary<string, Expr> Pinned => Source.Pinned;

    /// <summary>The <see cref="ExactValue"/> of each parameter.</summary>
    /// <exception cref="InputException">One is infinite.</exception>
    internal Dictionary<string, Rational> ExactValues =>
        Parameters.ToDictionary(each => each.Key, each => ExactValue(each.Key, each.Value));

    /// <summary>Reads a model from text in the plain-ODE part of XPPAUT's format.</summary>
    /// <param name="text">The model.</param>
    /// <param name="name">Its name, which error messages also use.</param>
    /// <exception cref="InputException">
    /// The text is not a supported model; the message gives the line and column.
    /// </exception>
    public static Model Parse(string text, string name = "model") => new(OdeReader.Read(text, name, name));

    /// <summary>Reads a model from an <c>.ode</c> file.</summary>
    /// <exception cref="InputException">
    /// The file cannot be read or is not a supported model; the message gives the line and column.
    /// </exception>
    public static Model Load(string path) =>
        new(OdeReader.Read(TextFile.Read(path, OdeReader.MaxCharacters), path, Path.GetFileNameWithoutExtension(path)));

    /// <summary>A quantity in terms of states, parameters and time alone, with named quantities written out.</summary>
    /// <exception cref="InputException">It uses an unknown name.</exception>
    public Expr Expand(Expr quantity) => Scope.Expand(quantity);

    /// <summary>The rate of change of a quantity along solutions. For a state, this is its equation.</summary>
    /// <exception cref="InputException">It uses an unknown name.</exception>
    public Expr RateOf(Expr quantity)
    {
        var expanded = Expand(quantity);
        return Expr.Dot(States.Prepend(Scope.Time).Select(expanded.Derivative), Equations.Prepend(Expr.One));
    }

    /// <summary>The value of a quantity at time 0 and these parameters.</summary>
    /// <param name="quantity">Any expression in the model's names.</param>
    /// <param name="state">Values for states; those left out come from <see cref="Start"/>.</param>
    /// <exception cref="InputException">A name is unknown.</exception>
    public double Evaluate(Expr quantity, Values? state = null)
    {
        var expanded = Expand(quantity);
        var point = state is null ? Start : Complete(state);
        double ValueOf(string name) =>
            point.TryGetValue(name, out var value) || Parameters.TryGetValue(name, out value) ? value : 0;
        return expanded.Run([.. expanded.Symbols.Select(ValueOf)], Arithmetic.Floating);
    }

    /// <summary>LaTeX for an expression, with this model's symbols.</summary>
    public string ToLatex(Expr expression) =>
        LatexWriter.Write(
            expression, name => Source.Annotations.GetValueOrDefault(name)?.Latex ?? LatexWriter.Symbol(name));

    /// <summary>The model as <c>.ode</c> text, with its present values, which <see cref="Parse"/> reads back.</summary>
    public override string ToString() => OdeWriter.Write(Source);

    /// <summary>This model, for an analysis that works from the rates alone.</summary>
    /// <param name="analysis">Its name, to open a sentence.</param>
    /// <exception cref="InputException">The model has an event.</exception>
    internal Model RefuseEvents(string analysis) => Source.Events is [var first, ..]
        ? throw new InputException(
            $"{first.Place}: {analysis} cannot handle events (global). Simulate the model, or sweep it to a time.")
        : this;

    /// <summary>This model, for an analysis of its long run, which neither events nor the time may affect.</summary>
    /// <inheritdoc cref="RefuseEvents"/>
    internal Model RequireAutonomous(string analysis) => RefuseEvents(analysis).Compiled.IsAutonomous
        ? this
        : throw new InputException(
            $"{analysis} cannot handle {Name}, whose equations depend on the time t. "
            + "Simulate it, or sweep it to a time.");

    /// <summary>A parameter's value as the fraction that it was set to, or else as its shortest decimal.</summary>
    internal Rational ExactValue(string parameter, double value) =>
        Pinned.GetValueOrDefault(parameter) is { Op: Op.Number } exact
            ? exact.Value
            : Rational.FromDouble(AllowedRange.Finite.Check($"For this analysis, {parameter}", value));

    /// <summary>The rates at a state, at time 0.</summary>
    internal double[] RatesAt(ReadOnlySpan<double> state)
    {
        var rates = new double[state.Length];
        Compiled.Rates(0, state, Parameters.Span, rates);
        return rates;
    }

    /// <summary>The Jacobian at a state, row by row.</summary>
    internal double[] JacobianAt(ReadOnlySpan<double> state)
    {
        var jacobian = new double[state.Length * state.Length];
        Compiled.Jacobian(0, state, Parameters.Span, jacobian);
        return jacobian;
    }

    internal AllowedRange RangeOf(string name) =>
        Source.Annotations.GetValueOrDefault(name)?.Range ?? AllowedRange.Finite;

    /// <summary>
    /// Every state in order, from the given values and otherwise from the start. Ranges are not checked.
    /// </summary>
    internal Values Complete(Values state) =>
        state.Names.SequenceEqual(States)
            ? state
            : state.Aggregate(Start, (all, given) => all.Set(ResolveState(given.Key), given.Value));

    /// <summary>The declared spelling of a parameter's name; anything else is refused with the reason.</summary>
    internal string ResolveParameter(string name) => ResolveAmong(name, Parameters.Names, "parameter");

    /// <summary>The declared spelling of a state's name; anything else is refused with the reason.</summary>
    internal string ResolveState(string name) => ResolveAmong(name, States, "state");

    private string ResolveAmong(string name, IReadOnlyList<string> wanted, string kind)
    {
        var other = Scope.Declared.Contains(name)
            ? name
            : Names.Match(name, wanted) ?? Names.Match(name, Scope.Declared);
        if (other is null || wanted.Contains(other))
        {
            return other ?? throw new InputException(Names.Unknown(name, wanted, kind));
        }

        var named = Source.Definitions.Concat(Source.Auxiliaries);
        var actual = other switch
        {
            _ when States.Contains(other) => "a state",
            _ when Parameters.ContainsKey(other) => "a parameter",
            Scope.Time => "the time",
            _ => $"defined as {named.First(formula => formula.Name == other).Value}",
        };
        var hint = Names.Nearest(name, wanted) is { } nearest ? $" The nearest {kind} is '{nearest}'." : "";
        throw new InputException($"'{other}' is not a {kind}: it is {actual}.{hint}");
    }
}
