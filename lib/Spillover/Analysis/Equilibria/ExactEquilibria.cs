namespace Spillover.Analysis;

/// <summary>
/// The equilibria of polynomial and rational rates. Each face of the nonnegative orthant, that is each choice of the
/// states that are present, is solved for its positive solutions, so an absent species is exactly 0 and no equilibrium
/// is found twice. Conservation laws, if given, are further equations. The division into faces is ours; <see
/// cref="PositiveSolutions"/> does the elimination.
/// </summary>
internal sealed class ExactEquilibria
{
    // In bits: far more than a double holds, so that a state is rounded correctly.
    private const int StateAccuracy = 128;

    // Doubles are trusted for a leading real part that is this many times its rounding error, which leaves room for
    // defective matrices.
    private const double TrustFactor = 1e10;

    // Restricting a rate to a face costs about as much as this many terms, besides its own.
    private const int RestrictionOverhead = 20;

    private const string SearchMayMiss = "and a search may miss equilibria.";

    private readonly Model model;
    private readonly Conservation? conservation;
    private readonly bool allowNegative;
    private readonly int size;
    private readonly ModularTrace trace = new();
    private readonly HashSet<int> solvedFaces = [], continuumFaces = [];
    private RationalFunction[] rates = [];
    private Polynomial[] numeratorDerivatives = [], laws = [];

    public ExactEquilibria(Model model, Conservation? conservation = null, bool allowNegative = false)
    {
        this.model = model;
        size = model.States.Count;
        this.conservation = conservation;
        this.allowNegative = allowNegative;
        try
        {
            WhyIncomplete = Solve();
        }
        catch (WorkLimitException)
        {
            WhyIncomplete = $"Exact elimination reached its limit on work, {SearchMayMiss}";
        }
    }

    public List<Equilibrium> Found { get; } = [];

    public string? WhyIncomplete { get; }

    public long Work => trace.Algebra.Spent + trace.Precision.Spent;

    private TraceEvaluator Coefficients => field ??= new(
        trace, [.. numeratorDerivatives, .. laws, .. rates.SelectMany(rate => rate.Factors.Append(rate.Numerator))]);

    /// <summary>False for an equilibrium on a face that was solved.</summary>
    public bool MayHaveMissed(Equilibrium equilibrium)
    {
        var states = equilibrium.State.Numbers.Take(PositiveSolutions.MaxUnknowns);
        var face = states.Select((value, i) => value == 0 ? 0 : 1 << i).Sum();
        return !solvedFaces.Contains(face);
    }

    private string? Solve()
    {
        if (size > PositiveSolutions.MaxUnknowns)
        {
            return $"Exact elimination is limited to {PositiveSolutions.MaxUnknowns} states, {SearchMayMiss}";
        }

        var converted = RationalFunction.RatesOf(model, trace);
        if (Array.IndexOf(converted, null) is >= 0 and var other)
        {
            return $"The equation for {model.States[other]} is not polynomial or rational, {SearchMayMiss}";
        }

        rates = converted!;
        numeratorDerivatives =
            [.. from rate in rates from j in Enumerable.Range(0, size) select rate.Numerator.Derivative(j, trace)];
        laws = conservation?.AsPolynomials(model, trace) ?? [];
        var recorded = trace.Entries.Count;

        // The small faces come first, so that the limit on work takes as few as it can.
        foreach (var face in Enumerable.Range(0, 1 << size).OrderBy(int.PopCount))
        {
            (SolveFace(face) ? solvedFaces : continuumFaces).Add(face);
            trace.Rewind(recorded);
        }

        if (continuumFaces.Count == 0)
        {
            return null;
        }

        var present = string.Join(", ", model.States.Where((_, i) => (continuumFaces.Min() & (1 << i)) != 0));
        return $"The equations with only {present} present have a continuum of solutions, whose points are not listed.";
    }

    // False if the face has a continuum.
    private bool SolveFace(int face)
    {
        List<Polynomial> equations = [], denominators = [];
        foreach (var rate in rates.Concat(laws.Select(law => new RationalFunction(law, []))))
        {
            trace.Algebra.Spend(RestrictionOverhead + rate.Numerator.Terms.Count);
            equations.Add(rate.Numerator.Restrict(face).WithoutMonomialFactor());
            denominators.AddRange(rate.Factors.Select(factor => factor.Restrict(face)));
            var hasNoRoot = !allowNegative && equations[^1].HasOneSign(Coefficients);
            if (hasNoRoot || denominators.Exists(factor => factor.IsZero))
            {
                return true;
            }
        }

        if (PositiveSolutions.Of(equations, denominators, face, size, trace, allowNegative) is not { } solutions)
        {
            return false;
        }

        // The characteristic polynomial may lose to cancellation some 40 bits a row, and a repeated root half of what
        // is left.
        var preciseAccuracy = 320 + 48 * size;
        var precise = new Lazy<List<Ball[]>>(() => solutions.Approximate(preciseAccuracy, allowNegative));
        Equilibrium Judged(Ball[] point, int k)
        {
            var eigenvalues = RoundedEigenvalues(Jacobian(point, StateAccuracy))
                ?? WithoutTotals(PreciseEigenvalues(Jacobian(precise.Value[k], preciseAccuracy)));
            return new(model, [.. point.Select(AsDouble)], eigenvalues) { Totals = conservation?.Totals ?? [] };
        }

        Found.AddRange([.. solutions.Approximate(StateAccuracy, allowNegative).Select(Judged)]);
        return true;
    }

    private Eigenvalue[] WithoutTotals(Eigenvalue[] eigenvalues) =>
        conservation?.WithoutZeros(eigenvalues) ?? eigenvalues;

    // The numerators are zero here, so the quotient rule leaves one term.
    private Ball[] Jacobian(Ball[] point, int accuracy)
    {
        Coefficients.Reach(accuracy);
        trace.Algebra.Spend(numeratorDerivatives.Sum(each => 2 + each.Terms.Count * each.Degree), accuracy);
        Ball AtPoint(Polynomial polynomial) => polynomial.Evaluate(point, Coefficients);
        var denominators = Array.ConvertAll(rates, rate => Array.ConvertAll(rate.Factors, AtPoint));
        return [.. numeratorDerivatives.Select((derivative, at) =>
            denominators[at / size].Aggregate(AtPoint(derivative), (entry, factor) => entry / factor))];
    }

    // Null if rounding may have decided the leading real part.
    private Eigenvalue[]? RoundedEigenvalues(Ball[] jacobian)
    {
        var entryError = double.Exp2(jacobian.Max(entry => entry.LogRadius));
        var eigenvalues = WithoutTotals(Spectrum.WithUncertainty(Rounded(jacobian), size));
        var leading = eigenvalues[0].Value.Real;
        bool RaisesDoubt(Eigenvalue each) =>
            TrustFactor * (each.Uncertainty + entryError) > Math.Max(Math.Abs(leading), leading - each.Value.Real);
        static Eigenvalue WithoutNoise(Eigenvalue each) =>
            Math.Abs(each.Value.Real) > each.Uncertainty ? each : each with { Value = new(0, each.Value.Imaginary) };
        return eigenvalues.Any(RaisesDoubt) ? null : Array.ConvertAll(eigenvalues, WithoutNoise);
    }

    private Eigenvalue[] PreciseEigenvalues(Ball[] jacobian)
    {
        var rounded = Rounded(jacobian);
        return Spectrum.Sorted(Spectrum.Blocks(rounded, size).SelectMany(block =>
        {
            var estimates = Spectrum.OfBlock(rounded, size, block);
            var entries = Spectrum.Submatrix(jacobian, size, block);
            return block.Length == 1 ? estimates : PreciseSpectrum.Refine(entries, estimates, trace.Precision);
        }));
    }

    private static double[] Rounded(Ball[] matrix) => Array.ConvertAll(matrix, AsDouble);

    private static double AsDouble(Ball value)
    {
        if (value.Sign == 0)
        {
            return 0;
        }

        var rounded = value.ToDouble();
        return rounded != 0 && double.IsFinite(rounded)
            ? rounded
            : throw new SolverException(
                "An equilibrium or its Jacobian is too large or too small for a double. Rescale the states.");
    }
}
