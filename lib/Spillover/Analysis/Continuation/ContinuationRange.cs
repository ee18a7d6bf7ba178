namespace Spillover.Analysis;

/// <summary>
/// What is to be continued: a model, one of its parameters, and that parameter's range from low to high.
/// </summary>
internal sealed record ContinuationRange(
    Model Model, string Parameter, double From, double To, bool Log, bool AllowNegative)
{
    /// <summary>
    /// Every step takes all the eigenvalues, so with more states the limit on work would end most diagrams.
    /// </summary>
    public const int MaxStates = 150;

    /// <summary>
    /// A range narrower than this share of its ends holds too few floating-point numbers to step through.
    /// </summary>
    private const double NarrowestShare = 1e-10;

    /// <summary>On a linear axis, values smaller than this share of its width are measured absolutely.</summary>
    private const double FloorShare = 1e-3;

    /// <summary>Newton's method does not place a value more finely than this share of the floor.</summary>
    private const double NoiseShare = 1e-12;

    /// <summary>In a narrow range, no margin at an end takes more than this share of the width.</summary>
    private const double WidestMargin = 1e-3;

    /// <summary>A description names no more states than this, to stay on a line or two.</summary>
    private const int DescribedStates = 8;

    /// <summary>The size below which the parameter is measured absolutely.</summary>
    public double Floor => Log ? 0 : FloorShare * (To - From);

    /// <summary>The parameter's place among the model's.</summary>
    public int Index { get; } = Model.Parameters.IndexOf(Parameter);

    /// <summary>The conservation laws that hold over the whole range, if there are any.</summary>
    public Conservation? Conservation { get; init; } = Conservation.Of(Model, Parameter);

    /// <summary>The equations that are solved: the model's, or those that restore its conserved totals.</summary>
    public CompiledModel Compiled => (Conservation?.Restoring ?? Model).Compiled;

    /// <exception cref="InputException">
    /// The model is too large, the parameter is unknown or the range is unusable.
    /// </exception>
    public static ContinuationRange Checked(
        Model model, string parameter, double from, double to, bool log, bool allowNegative)
    {
        model.RequireAutonomous("Continuation");
        if (model.States.Count > MaxStates)
        {
            throw new InputException(
                $"Continuation is limited to {MaxStates} states, and {model.Name} has {model.States.Count}. "
                + "Sweep the parameter instead.");
        }

        // Setting the parameter checks both ends, and frees it if it was tied.
        model = model.With(parameter, to).With(parameter, from);
        parameter = model.ResolveParameter(parameter);
        var (low, high) = (Math.Min(from, to), Math.Max(from, to));
        if (WhyUnusable(low, high, log) is { } problem)
        {
            throw new InputException(
                FormattableString.Invariant($"The range {from:R} to {to:R} of {parameter} {problem}."));
        }

        // Derivatives are undefined at an infinite parameter, so its terms are taken out first.
        model = (double.IsFinite(model.Parameters[parameter]) ? model : model.With(parameter, low)).WithoutInfinities();
        return new(model, parameter, low, high, log, allowNegative);
    }

    public bool Contains(double value) => value >= From && value <= To;

    /// <summary>This range with the parameter of another held a share of the way along its axis.</summary>
    public ContinuationRange Holding(ContinuationRange other, double share) =>
        this with { Model = Model.With(other.Parameter, other.ValueAt(share)) };

    /// <summary>The parameter's value a given share of the way along its axis.</summary>
    public double ValueAt(double share) =>
        Log ? Math.Exp(double.Lerp(Math.Log(From), Math.Log(To), share)) : double.Lerp(From, To, share);

    /// <summary>
    /// The change in the parameter that would cover the whole axis at the rate it has at <paramref name="value"/>.
    /// </summary>
    public double WidthAt(double value) => Log ? value * (Math.Log(To) - Math.Log(From)) : To - From;

    /// <summary>Whether a value is outside the range, or within a relative margin of one of its ends.</summary>
    public bool IsAtEnd(double value, double margin) =>
        Math.Min(value - From, To - value) <= Math.Min(margin * (Math.Abs(value) + Floor), WidestMargin * (To - From));

    /// <summary>The value, or 0 if it is only what rounding has left of that.</summary>
    public double Cleaned(double value) => Math.Abs(value) < NoiseShare * Floor && From <= 0 && To >= 0 ? 0 : value;

    /// <summary>All the model's parameters, with the varied one at a value.</summary>
    public double[] ParametersAt(double value)
    {
        var parameters = Model.Parameters.Span.ToArray();
        parameters[Index] = value;
        return parameters;
    }

    /// <summary>A quantity as a function of a point: the states, then the parameter.</summary>
    public Func<double[], double> AsFunction(Expr quantity)
    {
        var tape = Model.Compiled.TapeOf([Model.Expand(quantity)]);
        return point => tape.Run<double>([0, .. point[..^1], .. ParametersAt(point[^1])], Arithmetic.Floating)[0];
    }

    /// <summary>A sentence on equilibria that were left out for being negative, if that may matter.</summary>
    public string? NegativeHint()
    {
        double[] shares = [0.02, 0.26, 0.51, 0.77, 0.98];
        return AllowNegative
            ? null
            : NegativeStates.Hint(shares.Select(share => Model.With(Parameter, ValueAt(share))));
    }

    /// <summary>A point in words, for messages.</summary>
    public string Describe(double[] point)
    {
        static string Setting(string name, double value) => FormattableString.Invariant($"{name} = {value:g7}");
        var states = string.Join(", ", Model.States.Take(DescribedStates).Zip(point, Setting));
        var rest = Model.States.Count > DescribedStates ? ", ..." : "";
        return $"{Setting(Parameter, point[^1])} ({states}{rest})";
    }

    private static string? WhyUnusable(double low, double high, bool log)
    {
        if (!double.IsFinite(high - low))
        {
            return "is too wide";
        }

        if (high - low <= NarrowestShare * Math.Max(-low, high))
        {
            return "is empty or too narrow to step through";
        }

        return log && low <= 0 ? "must be positive for a logarithmic axis" : null;
    }
}
