using System.Collections.Immutable;
using System.Globalization;

namespace Spillover;

/// <summary>One point of a <see cref="Region"/>, as a computed test sees it.</summary>
public sealed class Sample
{
    /// <summary>The significant digits of a random value, which are few enough to copy by hand.</summary>
    internal const int FullDigits = 6;

    private readonly Region region;
    private readonly Func<string, double> position;
    private readonly Dictionary<string, Estimate> values = [];
    private readonly HashSet<string> computing = [];
    private Model? model;
    private int undefinedReads;
    private int alternatives;

    /// <param name="region">The region.</param>
    /// <param name="position">How far along its range each varied name lies, from 0 to 1.</param>
    private Sample(Region region, Func<string, double> position)
    {
        this.region = region;
        this.position = position;
    }

    /// <summary>The region's model with this point's parameters. It keeps its own start.</summary>
    public Model Model => model ??=
        Original.WithExact(name => ValueOf(name).Exact ?? Rational.FromDouble(ValueOf(name).Value));

    /// <summary>The states at this point.</summary>
    public Values State => new(Original.States, [.. Original.States.Select(name => Read(ValueOf(name)))]);

    /// <summary>This point as an equilibrium, with its eigenvalues and sensitivities.</summary>
    /// <exception cref="ClaimException">The point is not an equilibrium.</exception>
    public Equilibrium Equilibrium => field ??= Original.Equations.All(rate => Evaluate(rate).IsZero)
        ? new(Model, [.. State.Numbers])
        : throw new ClaimException(
            $"The point {this} is not an equilibrium. Give the states with Let or AtEquilibrium.");

    /// <summary>
    /// Whether any varied name has been used, or one of several equilibria. If not, the region is a single point as
    /// far as the check can see.
    /// </summary>
    internal bool IsRandom { get; private set; }

    internal bool UsesComputation => values.Keys.Any(name => region.Content.Bindings[name] is Binding.Computed);

    internal bool MeetsFormulas => region.Content.Conditions.TrueForAll(condition => condition.Test(this) == true);

    internal bool IsAdmissible => Exclusion is null;

    /// <summary>Whether an admissible point may meet some condition only by rounding.</summary>
    internal bool IsBorderline => region.Content.Formulas.Any(MayFail);

    /// <summary>Why the point is not in the region, as it reads after a count of such points; null if it is.</summary>
    internal string? Exclusion
    {
        get
        {
            Interruption.Check();
            foreach (var requirement in region.Content.Requirements)
            {
                switch (requirement.Test(this))
                {
                    case null:
                        return "where a condition is undefined";
                    case false:
                        return requirement.SeeksEquilibrium ? "with no such equilibrium" : "outside the conditions";
                }
            }

            return null;
        }
    }

    /// <summary>The names whose values have been needed.</summary>
    internal IEnumerable<string> Names => values.Keys;

    /// <summary>The coordinates that have been used.</summary>
    internal Values Witness => new(Used.Select(name => KeyValuePair.Create(name, values[name].Value)));

    /// <summary>The significant digits of varied names, which make them exact decimals.</summary>
    private int Digits { get; init; } = FullDigits;

    /// <summary>Values that take the place of those that names would have.</summary>
    private ImmutableDictionary<string, Estimate> Chosen { get; init; } = ImmutableDictionary<string, Estimate>.Empty;

    private bool IsPrecise { get; init; }

    private IEnumerable<string> Used => region.Content.Coordinates.Where(values.ContainsKey);

    private Model Original => region.Content.Model ?? throw new InputException("This region has no model.");

    /// <summary>The value of any expression in the region's names.</summary>
    public double this[Expr quantity] => Read(Evaluate(region.Known(quantity)));

    /// <inheritdoc/>
    public override string ToString() => string.Join(", ", Used.Select(name => $"{name} = {values[name]}"));

    internal static Sample Draw(Region region, int index) => new(region, name => SplitMix.Share(index, name));

    internal static Rational Round(double value, int digits) => Rational.FromDecimalText(Written(value, digits));

    internal Sample Midway(Sample other)
    {
        // Remembered, since each bisection would otherwise ask both of its ends again.
        var known = new Dictionary<string, double>();
        return new(region, name =>
            known.TryGetValue(name, out var share) ? share : known[name] = (position(name) + other.position(name)) / 2);
    }

    internal Sample Rounded(int significantDigits) => new(region, position) { Digits = significantDigits };

    /// <summary>This point with one name changed; names that depend on it follow.</summary>
    internal Sample Moved(string name, Expr value) => With([new(name, Evaluate(value))]);

    /// <summary>This point with other values for some names.</summary>
    internal Sample With(IEnumerable<KeyValuePair<string, Estimate>> changes) =>
        new(region, position) { Digits = Digits, Chosen = Chosen.SetItems(changes), IsPrecise = IsPrecise };

    /// <summary>This point, with its formulas worked out to many more digits. Computed values are kept.</summary>
    internal Sample Precisely()
    {
        var precise = new Sample(region, position) { Digits = Digits, Chosen = Chosen, IsPrecise = true };
        foreach (var (name, value) in values.Where(each => region.Content.Bindings[each.Key] is Binding.Computed))
        {
            precise.values[name] = value;
        }

        precise.alternatives = alternatives;
        return precise;
    }

    /// <summary>Which of several things, such as equilibria, this point stands for.</summary>
    internal int Pick(int count)
    {
        alternatives = count;
        IsRandom |= count > 1;
        return Math.Min((int)(position("") * count), count - 1);
    }

    /// <summary>Judges a quantity by its values here and once one name has been moved.</summary>
    internal PointResult? Compare(Expr quantity, string name, Expr moved, Func<Estimate, Estimate, PointResult?> judge)
    {
        var neighbour = Moved(name, moved);
        if (!neighbour.IsAdmissible)
        {
            return null;
        }

        var here = Evaluate(quantity);
        var there = neighbour.Evaluate(quantity);
        if (here.IsUndefined || there.IsUndefined)
        {
            return PointResult.Undefined;
        }

        // Where an equilibrium has come or gone, the two points may be on different branches.
        var result = judge(here, there)?.UnlessDoubted(here, there);
        var isOtherBranch = region.IsComputed(quantity) && neighbour.alternatives != alternatives;
        return result is { IsFailure: true } && (isOtherBranch || neighbour.IsBorderline) ? null : result;
    }

    /// <summary>The result of a user's computation, or null if it read a value that is undefined.</summary>
    internal T? Run<T>(Func<Sample, T> computation)
        where T : struct
    {
        var before = undefinedReads;
        var result = computation(this);
        return undefinedReads == before ? result : null;
    }

    internal Estimate Evaluate(Expr expression) => expression.Run<Estimate>(
        [.. expression.Symbols.Select(ValueOf)], IsPrecise ? Estimate.ApplyPrecisely : Estimate.Apply);

    internal Estimate ValueOf(string name)
    {
        if (values.TryGetValue(name, out var known))
        {
            return known;
        }

        if (!computing.Add(name))
        {
            throw new InputException($"'{name}' is computed from itself.");
        }

        return values[name] = region.Content.Bindings[name] switch
        {
            _ when Chosen.TryGetValue(name, out var chosen) => chosen,
            Binding.Given given => Evaluate(given.Formula),
            Binding.Computed computed when (Run(computed.Compute) ?? double.NaN) is var value =>
                new(value, region.Content.Tolerance * Math.Abs(value)),
            var varied => new(Pick((Binding.Varied)varied, position(name))),
        };
    }

    private static string Written(double value, int digits) =>
        value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture);

    /// <summary>A tie is all that can be asked of an equation, but it does not settle an inequality.</summary>
    private bool MayFail(Expr condition)
    {
        var truth = Evaluate(condition);
        if (truth.Doubt == Doubt.None)
        {
            return false;
        }

        truth = region.IsComputed(condition) ? truth : Precisely().Evaluate(condition);
        return truth.IsZero || truth.Doubt > (condition.Op == Op.Equal ? Doubt.Tie : Doubt.None);
    }

    private double Read(Estimate value)
    {
        undefinedReads += value.IsUndefined ? 1 : 0;
        return value.Value;
    }

    private Rational Pick(Binding.Varied range, double share)
    {
        IsRandom = true;
        var value = range.ValueAt(share);
        for (var kept = Digits; ; kept++)
        {
            // Rounding must not reach an end of the range, which may be excluded, as is a rate of zero.
            var rounded = Written(value, kept);
            var near = double.Parse(rounded, CultureInfo.InvariantCulture);
            if ((near > range.Low && near < range.High) || near == value)
            {
                return Rational.FromDecimalText(rounded);
            }
        }
    }
}
