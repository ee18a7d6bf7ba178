using System.Globalization;

namespace Spillover;

/// <summary>One point of a <see cref="Region"/>, as a computed test sees it.</summary>
public sealed class Sample
{
    private const int FullDigits = 6;

    private readonly Region region;
    private readonly Func<string, double> position;
    private readonly int digits;
    private readonly Dictionary<string, Estimate> values = [];
    private readonly HashSet<string> computing = [];
    private Model? model;

    /// <param name="region">The region.</param>
    /// <param name="position">How far along its range each varied name lies, from 0 to 1.</param>
    /// <param name="digits">The significant digits of varied names, which make them exact decimals.</param>
    private Sample(Region region, Func<string, double> position, int digits = FullDigits) =>
        (this.region, this.position, this.digits) = (region, position, digits);

    /// <summary>The region's model with this point's parameters. It keeps its own start.</summary>
    public Model Model => model ??= Original.With(string.Join(", ", Original.Parameters.Names.Select(name =>
        $"{name} = {ValueOf(name).Exact ?? Rational.FromDouble(ValueOf(name).Value)}")));

    /// <summary>The states at this point.</summary>
    public Values State => new(Original.States, [.. Original.States.Select(name => ValueOf(name).Value)]);

    /// <summary>This point as an equilibrium, with its eigenvalues and sensitivities.</summary>
    /// <exception cref="ClaimException">The point is not an equilibrium.</exception>
    public Equilibrium Equilibrium => field ??= Original.Equations.All(rate => Evaluate(rate).IsZero)
        ? new(Model, [.. State.Numbers])
        : throw new ClaimException($"The point {this} is not an equilibrium. Give the states with Let or AtEquilibrium.");

    /// <summary>Whether any varied name has been used; if not, the region is a single point as far as the check can see.</summary>
    internal bool IsRandom { get; private set; }

    internal bool UsesComputation => values.Keys.Any(name => region.Content.Bindings[name] is Binding.Computed);

    internal bool MeetsFormulas => region.Content.Conditions.TrueForAll(condition => condition(this));

    internal bool IsAdmissible => MeetsFormulas && region.Content.Tests.TrueForAll(test => test(this));

    /// <summary>The coordinates that have been used.</summary>
    internal Values Witness => new(Used.Select(name => KeyValuePair.Create(name, values[name].Value)));

    private IEnumerable<string> Used => region.Content.Coordinates.Where(values.ContainsKey);

    private Model Original => region.Content.Model ?? throw new InputException("This region has no model.");

    /// <summary>The value of any expression in the region's names.</summary>
    public double this[Expr quantity] => Evaluate(region.Known(quantity)).Value;

    /// <inheritdoc/>
    public override string ToString() => string.Join(", ", Used.Select(name => $"{name} = {values[name]}"));

    /// <summary>A name's position depends only on its spelling and the index, so related regions share their points.</summary>
    internal static Sample Draw(Region region, int index) => new(region, name =>
    {
        // SplitMix64 (Steele, Lea and Flood 2014). The platform's hashes and generators may change between versions.
        static ulong Mix(ulong z)
        {
            z += 0x9E3779B97F4A7C15;
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return z ^ (z >> 31);
        }

        return (name.Aggregate(Mix((ulong)index), (hash, letter) => Mix(hash ^ letter)) >> 11) / (double)(1UL << 53);
    });

    internal Sample Midway(Sample other)
    {
        // Remembered, since each bisection would otherwise ask both of its ends again.
        var known = new Dictionary<string, double>();
        return new(region, name =>
            known.TryGetValue(name, out var share) ? share : known[name] = (position(name) + other.position(name)) / 2);
    }

    internal Sample Rounded(int significantDigits) => new(region, position, significantDigits);

    /// <summary>This point with one name changed; names that depend on it follow.</summary>
    internal Sample Moved(string name, Expr value) => new(region, position, digits) { values = { [name] = Evaluate(value) } };

    internal Estimate Evaluate(Expr expression) => expression.Run<Estimate>([.. expression.Symbols.Select(ValueOf)], Estimate.Apply);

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
            Binding.Given given => Evaluate(given.Formula),
            Binding.Computed computed when computed.Compute(this) is var value => new(value, region.Content.Tolerance * Math.Abs(value)),
            var varied => new(Pick((Binding.Varied)varied, position(name))),
        };
    }

    private Rational Pick(Binding.Varied range, double share)
    {
        IsRandom = true;
        var value = range.Low > 0 ? range.Low * Math.Pow(range.High / range.Low, share) : range.Low + share * (range.High - range.Low);
        for (var kept = digits; ; kept++)
        {
            // Rounding must not reach an end of the range, which may be excluded, as is a rate of zero.
            var rounded = double.Parse(value.ToString($"E{kept - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            if ((rounded > range.Low && rounded < range.High) || rounded == value)
            {
                return Rational.FromDouble(rounded);
            }
        }
    }
}
