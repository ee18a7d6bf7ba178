using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Spillover.Checking;

/// <summary>
/// Proposes points where a statement is most likely to be false: the model's own values, corners of the ranges, minima
/// of its margin by the method of Nelder and Mead, and exact zeros of its factors. It decides nothing.
/// </summary>
internal sealed class CandidatePoints
{
    // Beyond the sampled ranges, the search goes this many times further each way.
    private const double Reach = 1000;

    // Evaluations in each box for a margin that is a formula, and the least that make minimising worth while.
    private const int FormulaEffort = 3000, MinimisingEffort = 200;

    // In each box, this many corners are judged, and the margin is minimised from this many of the best points.
    private const int MaxCorners = 16, Descents = 4;

    // A goal with more parts than this, such as every entry of a Jacobian, is minimised as one.
    private const int MaxParts = 4;

    // A factor this short is solved for so many of its variables, each at so many points.
    private const int MaxFactorTerms = 50, RootsOfEach = 2, ZerosOfEach = 3;

    // A minimum may be narrow, so it keeps nearly all the digits of a double.
    private const int MinimumDigits = 15;

    // So close to rounding that in practice the count of evaluations ends a descent.
    private const double SimplexTolerance = 1e-14;

    // The side of the first simplex, as a share of the box.
    private const double FirstStep = 0.25;

    // An end of a range that is excluded is approached to this share of the box.
    private const double Inset = 1e-6;

    private readonly Conjecture? conjecture;
    private readonly IReadOnlyList<Sample> passed;
    private readonly string[] names;
    private readonly Binding.Varied[] ranges;
    private readonly Func<double[], double>[] margins;
    private readonly int allowance;

    /// <param name="region">The region.</param>
    /// <param name="conjecture">The statement as a theorem, if it is one.</param>
    /// <param name="passed">Points where it is true.</param>
    /// <param name="marginAt">Its margin at a point of the region, if it has to be computed.</param>
    /// <param name="computedEffort">How many times that may be done in each box.</param>
    public CandidatePoints(
        Region region,
        Conjecture? conjecture,
        IReadOnlyList<Sample> passed,
        Func<Sample, double> marginAt,
        int computedEffort)
    {
        this.conjecture = conjecture;
        this.passed = passed;
        var violation = conjecture?.Counterexample;
        bool IsVaried(string name) => region.Content.Bindings.GetValueOrDefault(name) is Binding.Varied;
        violation = violation?.Symbols.All(IsVaried) == true ? violation : null;
        names = [.. (violation?.Symbols ?? []).Union(passed[0].Names.Where(IsVaried).Order(StringComparer.Ordinal))];
        ranges = Array.ConvertAll(names, name => (Binding.Varied)region.Content.Bindings[name]);
        allowance = violation is null ? computedEffort : FormulaEffort;
        IsCheap = violation is not null;
        margins = violation is null ? [values => marginAt(At(values))] : Penalised(conjecture!, violation.Symbols);
    }

    /// <summary>Whether the margin is a formula, and needs no solver.</summary>
    private bool IsCheap { get; }

    public bool IsSampled(Sample point) => names.Zip(ranges).All(
        pair => point.ValueOf(pair.First).Value is var value && value >= pair.Second.Low && value <= pair.Second.High);

    public bool IsInDomain(Sample point) =>
        names.Zip(ranges).All(pair => pair.Second.Domain.Contains(point.ValueOf(pair.First).Value));

    /// <summary>The model's own values, even those of zero, unless a range that the user gave excludes them.</summary>
    public Sample? OwnValues()
    {
        var own = names.Zip(ranges).Where(pair => pair.Second is { Usual: { } usual, Domain: var domain }
            && (domain.Contains(usual) || (usual == 0 && domain.Low == 0 && pair.Second.Low > 0))).ToList();
        var values = own.Select(pair =>
            KeyValuePair.Create(pair.First, new Estimate(Rational.FromDouble(pair.Second.Usual!.Value))));
        return own.Count == 0 ? null : passed[0].With(values);
    }

    /// <summary>Corners and minima, in the sampled ranges or in the wider domain.</summary>
    public IEnumerable<Sample> Extremes(bool isWide)
    {
        // A computation is dear, and the random points have covered the sampled ranges already.
        var effort = IsCheap || isWide || allowance < MinimisingEffort ? allowance : allowance / 4;
        var box = Array.ConvertAll(ranges, range => isWide ? Widened(range) : range);
        if (names.Length == 0 || (isWide && (box.SequenceEqual(ranges) || effort < MinimisingEffort)))
        {
            yield break;
        }

        double[] ValuesAt(IEnumerable<double> shares) => [.. shares.Zip(box, Along)];
        var corners = Enumerable.Range(0, Math.Min(effort / 4, IsCheap ? effort : MaxCorners))
            .Select(index => names.Select((_, i) => index < 2 ? index : Math.Round(SplitMix.Share(index, i))).ToArray())
            .DistinctBy(corner => string.Concat(corner)).ToList();
        foreach (var corner in corners.Take(MaxCorners))
        {
            yield return At(ValuesAt(corner));
        }

        if (effort < MinimisingEffort)
        {
            yield break;
        }

        var scattered = Enumerable.Range(0, effort / 4)
            .Select(index => names.Select((_, i) => SplitMix.Share(-1 - index, i)).ToArray());
        foreach (var margin in margins)
        {
            var starts = corners.Concat(scattered).Select(shares => (Shares: shares, Margin: margin(ValuesAt(shares))))
                .Where(start => double.IsFinite(start.Margin)).OrderBy(start => start.Margin).Take(Descents);
            foreach (var start in starts)
            {
                var lowest = Descend(start.Shares, shares => margin(ValuesAt(shares)), effort / 2 / Descents);
                yield return At(ValuesAt(lowest), MinimumDigits);
            }
        }
    }

    /// <summary>
    /// Points where a factor of a comparison or a divisor is exactly zero: thresholds, poles and touching points.
    /// </summary>
    public IEnumerable<Sample> Zeros() =>
        from root in conjecture is null ? [] : Roots(conjecture)
        from point in passed.Take(MinimisingEffort).Select(start => start.Rounded(1).Moved(root.Name, root.Value))
            .Where(point => !point.ValueOf(root.Name).IsUndefined && IsInDomain(point) && point.MeetsFormulas)
            .Take(ZerosOfEach)
        select point;

    /// <summary>A point with each varied name changed, or null if that leaves the domain.</summary>
    public Sample? Adjusted(Sample point, Func<int, double, Rational> change)
    {
        var moved = point.With(
            names.Select((name, i) => KeyValuePair.Create(name, new Estimate(change(i, point.ValueOf(name).Value)))));
        return IsInDomain(moved) ? moved : null;
    }

    /// <summary>A value moved by a share of its size, and inwards if it is at an end of its sampled range.</summary>
    public Rational Nudged(int index, double value, double share, bool isUpwards)
    {
        var range = ranges[index];
        var step = share * (value == 0 ? range.High - range.Low : Math.Abs(value));
        var isAtLow = Math.Abs(value - range.Low) <= step || !range.Domain.Contains(value - step);
        var isAtHigh = Math.Abs(value - range.High) <= step || !range.Domain.Contains(value + step);
        return Rational.FromDouble(isAtLow || (isUpwards && !isAtHigh) ? value + step : value - step);
    }

    private static Binding.Varied Widened(Binding.Varied range) => range with
    {
        Low = Math.Max(range.Domain.Low, range.Low > 0 ? range.Low / Reach : range.Low * Reach),
        High = Math.Min(range.Domain.High, range.High > 0 ? range.High * Reach : range.High / Reach),
    };

    private static double Along(double share, Binding.Varied range)
    {
        var least = range.Domain.Contains(range.Low) ? 0 : Inset;
        var most = range.Domain.Contains(range.High) ? 1 : 1 - Inset;
        share = Math.Clamp(share, least, most);
        var value = range.ValueAt(share);
        return Math.Clamp(value, range.Low, range.High);
    }

    private static double[] Descend(double[] start, Func<IEnumerable<double>, double> height, int evaluations)
    {
        var best = start;
        var lowest = double.PositiveInfinity;
        double Objective(Vector<double> shares)
        {
            Interruption.Check();

            // Points outside the box count as on its edge, with a slope that leads back.
            var value = height(shares) + shares.Sum(share => Math.Abs(share - Math.Clamp(share, 0, 1))) * Inset;
            if (value < lowest)
            {
                best = shares.ToArray();
                lowest = value;
            }

            return double.IsNaN(value) ? double.MaxValue : value;
        }

        try
        {
            var steps = Vector<double>.Build.Dense(start.Length, i => start[i] < 0.5 ? FirstStep : -FirstStep);
            NelderMeadSimplex.Minimum(ObjectiveFunction.Value(Objective), Vector<double>.Build.DenseOfArray(start),
                steps, SimplexTolerance, evaluations);
        }
        catch (MaximumIterationsException)
        {
            // The lowest point so far is the answer.
        }

        return best;
    }

    /// <summary>
    /// For each part of the goal, its margin within the conditions, and outside them more than any such margin. Taken
    /// together, a part that is true by a narrow margin would hide the slope of one that is false.
    /// </summary>
    private static Func<double[], double>[] Penalised(Conjecture conjecture, IReadOnlyList<string> order)
    {
        Func<double[], double> Measure(Expr condition)
        {
            int[] places = [.. condition.Symbols.Select(name => order.ToList().IndexOf(name))];
            return values => Margins.Of(condition, Array.ConvertAll(places, place => values[place]));
        }

        var inside = Measure(conjecture.AsSampled(conjecture.Conditions));
        Func<double[], double> Within(Func<double[], double> truth) =>
            values => inside(values) is var room && room >= 0 ? truth(values) : 2 - room;
        var goal = conjecture.AsSampled(conjecture.Theorem.Goal);
        Expr[] parts = [.. Logic.Conjuncts(goal)];
        return [.. (parts.Length <= MaxParts ? parts : [goal]).Select(Measure).Select(Within)];
    }

    private List<(string Name, Expr Value)> Roots(Conjecture theorem)
    {
        var roots = new List<(string, Expr)>();
        var field = new Fractions(Prover.MaxWork / 16);
        var translation = new Translation(LemmaContext.None.Opaque, field);
        var factoriser = new Factoriser(field);
        var goal = theorem.Theorem.Goal;
        var comparisons = FunctionRules.Guards([goal]).Concat(Expr.Nodes([goal])).Where(Logic.IsComparison);
        try
        {
            var factors = comparisons.SelectMany(each =>
                factoriser.Of(translation.Difference(each.Arguments[0], each.Arguments[1])).Powers.Keys);
            foreach (var factor in factors.Distinct().Where(each => each.Terms.Count <= MaxFactorTerms))
            {
                var variables = translation.Variables;
                var choices =
                    from x in ExactPolynomial.VariablesIn(factor.Support)
                    where factor.DegreeIn(x) == 1 && variables[x].Op == Op.Symbol && names.Contains(variables[x].Name)
                    let parts = factor.CoefficientsIn(x, field)
                    let value = -ProductWriter.Write(parts[0], variables) / ProductWriter.Write(parts[1], variables)
                    where value.Symbols.All(names.Contains)
                    select (variables[x].Name, value);
                var mayVanish = factor.Terms.Any(term => term.Coefficient.Sign < 0)
                    || Array.Exists(ranges, range => range.Low < 0);
                roots.AddRange(mayVanish ? choices.Take(RootsOfEach) : []);
            }
        }
        catch (WorkLimitException)
        {
            // The factors found so far are still worth trying.
        }

        return roots;
    }

    private Sample At(double[] values, int digits = Sample.FullDigits)
    {
        // Rounding must not take an end such as 2/3 out of the domain.
        Rational Rounded(int i)
        {
            var round = Sample.Round(values[i], digits);
            return ranges[i].Domain.Contains(round.ToDouble()) ? round : Rational.FromDouble(values[i]);
        }

        return passed[0].With(names.Select((name, i) => KeyValuePair.Create(name, new Estimate(Rounded(i)))));
    }
}
