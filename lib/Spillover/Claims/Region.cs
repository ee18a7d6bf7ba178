using System.Text.RegularExpressions;

namespace Spillover;

/// <summary>
/// A set of points over which statements are checked. Each name in it is varied over a range, given by a formula, or
/// computed. Immutable: each change gives a new region. Names match exactly, and the points are the same on every run
/// and machine.
/// </summary>
public sealed partial class Region
{
    /// <summary>The most points that <see cref="Samples"/> allows.</summary>
    internal const int MaxSamples = 100_000;

    internal const string Eigenvalue = "lambda", Polynomial = "charpoly";

    // A name is varied by this factor either way unless a range is given.
    private const double Spread = 10;

    private Region(RegionContent content) => Content = content;

    internal RegionContent Content { get; }

    internal Model Model =>
        Content.Model ?? throw new InputException("This needs a region of a model: start from Region.Of(model).");

    /// <summary>Whether the rates depend on time. If not, the name t is free for other uses.</summary>
    internal bool HasTime => Model.Equations.Any(rate => rate.Symbols.Contains(Scope.Time));

    /// <summary>
    /// The states and parameters of a model. Parameters that <see cref="Model.With(string)"/> has set stay fixed. Each
    /// other name varies from a tenth to ten times its value (0.1 to 10 if that is 0), within its allowed range.
    /// </summary>
    public static Region Of(Model model)
    {
        var region = new Region(new(model));
        foreach (var (name, value) in model.Parameters.Concat(model.Start))
        {
            var allowed = model.RangeOf(name);
            var centre = Centre(value, allowed);
            var low = Math.Clamp(Math.Min(centre / Spread, centre * Spread), allowed.Low, allowed.High);
            var high = Math.Clamp(Math.Max(centre / Spread, centre * Spread), allowed.Low, allowed.High);
            region = region.Bind(name, model.Pinned.TryGetValue(name, out var exact)
                ? new Binding.Given(exact)
                : new Binding.Varied(low, high, value, SameSign(allowed, centre)));
        }

        var bindings = region.Content.Bindings.SetItems(model.Source.Definitions.Concat(model.Source.Auxiliaries)
            .Where(formula => !region.Content.Bindings.ContainsKey(formula.Name))
            .Select(formula => KeyValuePair.Create<string, Binding>(formula.Name, new Binding.Given(formula.Value))));
        region = new(region.Content with
        {
            Bindings = bindings,
            Coordinates = [.. model.Parameters.Names, .. model.States],
        });
        return region.HasTime ? region.Vary(Scope.Time) : region;
    }

    /// <summary>Names such as <c>"a, b, c"</c>, each varied from 0.1 to 10, with no model.</summary>
    public static Region Over(string names) => new Region(new(null)).Vary(names);

    /// <summary>Lets new or existing names take any positive value. They are sampled from 0.1 to 10.</summary>
    public Region Vary(string names) => Vary(names, 1 / Spread, Spread, AllowedRange.Positive);

    /// <summary>
    /// Varies new or existing names, such as <c>"Dx, Dy"</c>: evenly in the logarithm if the range is positive, else
    /// evenly. A proof covers the range with its ends, except a lower end of 0.
    /// </summary>
    /// <exception cref="InputException">The range is empty or not finite.</exception>
    public Region Vary(string names, double from = 1 / Spread, double to = Spread) =>
        from < to && double.IsFinite(to - from)
            ? Vary(names, from, to, new(from, from != 0, to, true))
            : throw new InputException($"The range of {names} must be finite and increasing.");

    /// <summary>
    /// Gives new names, parameters or states by formulas, as in <c>Let("p = x1/x2, x1 = d")</c>. Their order is free.
    /// </summary>
    /// <exception cref="InputException">
    /// A formula uses an unknown name, or a name is defined in terms of itself.
    /// </exception>
    public Region Let(string assignments) => ExprParser.ParseAssignments(assignments)
        .Aggregate(this, (region, formula) => region.Set(formula.Key, new Binding.Given(formula.Value)))
        .Validated();

    /// <summary>Gives one name by a formula, and optionally its LaTeX symbol.</summary>
    /// <inheritdoc cref="Let(string)"/>
    public Region Let(string name, Expr value, string? latex = null) =>
        Set(NameList.One(name), new Binding.Given(value), latex).Validated();

    /// <summary>
    /// Gives one name by a computation at each point, trusted to the tolerance of <see cref="Within"/>.
    /// </summary>
    public Region Let(string name, Func<Sample, double> compute, string? latex = null) =>
        Set(NameList.One(name), new Binding.Computed(compute), latex);

    /// <summary>Sets the LaTeX symbol of a name.</summary>
    public Region Typeset(string name, string latex) =>
        new(Content with { Latex = Content.Latex.SetItem(Known(name).Name, latex) });

    /// <summary>Keeps only the points that meet a condition.</summary>
    public Region Where(Expr condition)
    {
        RequireCondition(condition);
        var requirement = new Requirement(
            sample => sample.Evaluate(condition) is { IsUndefined: false } truth ? !truth.IsZero : null, condition);
        return IsComputed(condition)
            ? Testing(requirement)
            : new(Content with { Conditions = Content.Conditions.Add(requirement) });
    }

    /// <summary>Keeps only the points that pass a computed test.</summary>
    public Region Where(Func<Sample, bool> test) =>
        Testing(new(sample => sample.Run(test), null, "at points that pass a computed test"));

    /// <summary>
    /// Gives hints for proofs. Each is proved before it is used, and none changes what a check says. A hint is an
    /// equation such as a sum of squares, <c>"H = (a - b)^2 + c"</c>; a lemma, <c>"c &gt; 0"</c>; or a new variable,
    /// <c>"t = D/(Dmax - D)"</c>.
    /// </summary>
    /// <exception cref="InputException">A hint is none of these, or uses an unknown name.</exception>
    public Region Using(params string[] hints) =>
        new(Content with { Hints = Content.Hints.AddRange(hints.Select(ReadHint)) });

    /// <summary>
    /// One point: the given values, and the model's own for the rest. It must still meet the region's conditions.
    /// </summary>
    public Region At(string assignments = "")
    {
        var region = this;
        foreach (var (name, binding) in Content.Bindings)
        {
            if (binding is Binding.Varied { Usual: { } usual })
            {
                region = region.Bind(name, new Binding.Given(Content.Model?.Pinned.GetValueOrDefault(name) ?? usual));
            }
        }

        return region.Let(assignments);
    }

    /// <summary>Sets how many points each check tries. The default is 200, or 20 for an identity.</summary>
    /// <exception cref="InputException">The count is below 1 or above 100,000.</exception>
    public Region Samples(int count) => count is >= 1 and <= MaxSamples
        ? new(Content with { Count = count })
        : throw new InputException(
            FormattableString.Invariant($"The count of samples must be from 1 to {MaxSamples}, but is {count}."));

    /// <summary>Sets the relative error allowed in computed values. The default is 1e-9.</summary>
    public Region Within(double tolerance) => new(Content with { Tolerance = Check.ValidTolerance(tolerance) });

    /// <summary>The allowed values that have the sign of a usual one, or all of them if none has.</summary>
    private static AllowedRange SameSign(AllowedRange allowed, double usual) => usual switch
    {
        > 0 when allowed.Low <= 0 && allowed.High > 0 => allowed with { Low = 0, IncludesLow = false },
        < 0 when allowed.High >= 0 => allowed with { High = 0, IncludesHigh = false },
        _ => allowed,
    };

    /// <summary>The value about which a name is sampled. For 0 it is 1 or −1, or an end that is nearer.</summary>
    private static double Centre(double value, AllowedRange allowed)
    {
        if (value != 0)
        {
            return value;
        }

        var end = allowed.High > 0 ? allowed.High : allowed.Low;
        return Math.Abs(end) > 1 / Spread ? Math.Sign(end) : end;
    }

    [GeneratedRegex("(?<![<>!=])=(?!=)")]
    private static partial Regex EqualsSign();

    /// <summary>
    /// Settles a check. Each kind says what is asserted, how one point is judged, and what a proof must show.
    /// </summary>
    /// <param name="wording">The statement, for the reader.</param>
    /// <param name="formulas">The formulas that the user wrote.</param>
    /// <param name="property">
    /// Makes the property of any such formulas in any such region, so that mutants can be tried.
    /// </param>
    private Check Settle(Wording wording, Expr[] formulas, Func<Region, Expr[], Property> property) =>
        new PropertyChecker(this, wording, property(this, formulas))
            .Settle(names => Mutation.Of(this, wording, formulas, property, names));

    private Region Vary(string names, double from, double to, AllowedRange domain) => NameList.Parse(names).Aggregate(
        this, (region, name) => region.Set(name, new Binding.Varied(from, to, UsualValue(name), domain)).Showing(name));

    private Region Testing(Requirement test) => new(Content with { Tests = Content.Tests.Add(test) });

    private Expr ReadHint(string hint)
    {
        if (EqualsSign().Split(hint) is not [var left, var right])
        {
            RequireCondition(hint);
            return hint;
        }

        var subject = Expr.Parse(left);
        return Logic.Compare(subject.Op == Op.Symbol ? subject : Known(subject), Op.Equal, Known(right));
    }

    private void RequireCondition(Expr condition)
    {
        var top = Known(condition);
        while (top.Op == Op.Symbol && Content.Bindings[top.Name] is Binding.Given given)
        {
            top = given.Formula;
        }

        if (!Logic.IsCondition(top) && top.Op != Op.If)
        {
            throw new InputException($"'{condition}' is not a condition: it compares nothing.");
        }
    }

    private double? UsualValue(string name) =>
        Content.Model is { } model
        && (model.Parameters.TryGetValue(name, out var value) || model.Start.TryGetValue(name, out value))
            ? value
            : null;

    /// <summary>The values that a name is kept to, however it is given. Only a parameter has such a range.</summary>
    internal AllowedRange AllowedRangeOf(string name) =>
        Content.Model is { } model && model.Parameters.ContainsKey(name) ? model.RangeOf(name) : AllowedRange.Finite;

    internal Region Bind(string name, Binding binding) =>
        new(Content with { Bindings = Content.Bindings.SetItem(name, binding) });

    private Region Showing(string name) =>
        Content.Coordinates.Contains(name) ? this : new(Content with { Coordinates = Content.Coordinates.Add(name) });

    private Region Set(string name, Binding binding, string? latex = null)
    {
        var region = new Region(Bind(name, binding).Content with { Written = Content.Written.Add(name) });
        if (Content.Model is { } model && model.Parameters.ContainsKey(name))
        {
            // First in line, since later conditions may build the model at the point.
            var allowed = model.RangeOf(name);
            var formula = Logic.All(Formaliser.Within(Expr.Symbol(name), allowed));
            var inRange = new Requirement(sample => allowed.Contains(sample.ValueOf(name).Value), formula)
            {
                Parameter = name,
            };
            var conditions = Content.Conditions.RemoveAll(each => each.Parameter == name).Insert(0, inRange);
            region = new(region.Content with { Conditions = conditions });
        }
        else if (Content.Model?.Source.Definitions.Find(definition => definition.Name == name) is { } definition)
        {
            throw new InputException($"The model defines {name} = {definition.Value}; set those names instead.");
        }

        return latex is null ? region : region.Typeset(name, latex);
    }

    private Region Validated()
    {
        Formula[] formulas =
        [
            .. Content.Bindings.Where(pair => pair.Value is Binding.Given)
                .OrderBy(pair => pair.Key, StringComparer.Ordinal)
                .Select(pair => new Formula(pair.Key, Known(((Binding.Given)pair.Value).Formula))),
        ];
        Scope.InDependencyOrder(formulas);
        return this;
    }
}
