namespace Spillover.Analysis;

/// <summary>
/// The equilibrium equations on one invariant face, as a curve in the present states and the parameter. Leaving the
/// absent states out keeps them exactly zero, and makes a branch regular where a species can just invade.
/// </summary>
internal sealed class FaceCurve : Curve
{
    /// <summary>A point is no node if rounding could move it, or turn its tangent, by more than these.</summary>
    private const double WorstAccuracy = 1e-5, WorstTangentError = 1e-4;

    /// <summary>A tangent this uncertain warns of a singularity well before nodes are refused.</summary>
    private const double SingularTangentError = WorstTangentError / 100;

    /// <summary>Two directions whose cosine is above this lead along the same branch.</summary>
    private const double SameCosine = 1 - 1e-9;

    /// <summary>The most Newton steps from a guess that is far from the curve, or beside a branch point.</summary>
    private const int PatientIterations = 60;

    /// <summary>From afar a Newton step is cut to this length, so that it cannot leap over a curve or zero.</summary>
    private const double LongestProjection = 0.7;

    private readonly StateSpace space;
    private readonly CompiledModel compiled;
    private readonly Kernel ratesByParameter;
    private readonly int size;
    private readonly long newtonStep;
    private readonly int[] free;
    private readonly double[] rates, jacobian, byParameter;
    private readonly BorderedSystem system;
    private readonly RoundingBounds bounds;

    public FaceCurve(StateSpace space, bool[] absent)
    {
        this.space = space;
        Absent = absent;
        size = space.Size;
        compiled = space.Range.Compiled;
        ratesByParameter = compiled.RatesBy(space.Range.Parameter);
        newtonStep = Costs.Of(compiled).NewtonStep;
        free = [.. Enumerable.Range(0, size).Where(i => !absent[i]), size];
        rates = new double[size];
        byParameter = new double[size];
        jacobian = new double[size * size];
        system = new(space, free);
        bounds = new(space, absent);
        Modes = new(space, absent);
        space.Effort.Work += 10 * newtonStep;
    }

    public override CurveSpace Space => space;

    public bool[] Absent { get; }

    public FaceSpectrum Modes { get; }

    // No eigenvalue within the face could be zero.
    public override bool IsNonsingular(CurveNode node) =>
        Modes.Within.All(k => node.Eigenvalues[k].Value.Magnitude > node.Eigenvalues[k].Uncertainty);

    /// <summary>
    /// An equilibrium at any value of the parameter, reached from a guess by the shortest Newton steps, which are
    /// those perpendicular to the tangent.
    /// </summary>
    public double[]? Project(double[] guess)
    {
        space.Effort.Corrections++;
        var point = guess;
        for (var left = PatientIterations; left > 0; left--)
        {
            if (Tangent(point, AnyDirection(point)) is not { } tangent
                || Correction(point, point, tangent) is not { } correction)
            {
                break;
            }

            var length = space.Length(point, correction);
            if (length <= WorstNoise)
            {
                return Correct(point, tangent);
            }

            point = CurveSpace.Add(point, Math.Min(1, LongestProjection / length), correction);
        }

        return null;
    }

    public override CurveNode? Examine(double[] point, double[] direction)
    {
        if (Tangent(point, direction) is not { } tangent)
        {
            return null;
        }

        var error = RoundingError(point);
        var accuracy = Math.Max(Doubles.Roundoff, space.Length(point, error));

        // Newton's method places the parameter no more finely than this, however exact the equations are near zero.
        var parameterError = Math.Max(Math.Abs(error[size]), Doubles.Roundoff * space.Scale(point, size));
        if (!(accuracy <= WorstAccuracy))
        {
            return null;
        }

        if (Modes.Of(jacobian, bounds.OfJacobian(point, accuracy, parameterError)) is not { } eigenvalues
            || Tangent(CurveSpace.Add(point, 1, error), direction) is not { } disturbed)
        {
            return null;
        }

        var tangentError = space.Length(point, CurveSpace.Add(tangent, -1, disturbed));
        return tangentError <= WorstTangentError
            ? new(point, tangent, eigenvalues, accuracy) { IsNearSingularity = tangentError > SingularTangentError }
            : null;
    }

    /// <summary>The node at an equilibrium, facing either way.</summary>
    public CurveNode? Examine(double[] point) =>
        Examine(point, AnyDirection(point)) is { } rough ? Examine(point, rough.Tangent) : null;

    public override Eigenvalue[]? EigenvaluesAt(double[] point)
    {
        space.Effort.Work += newtonStep / 2;
        space.Slopes(compiled.Jacobian, point, space.Range.ParametersAt(point[size]), jacobian);
        return Modes.Of(jacobian, errors: null);
    }

    /// <summary>
    /// The distinct equilibria at about a given distance from a point, found by correcting from many directions. This
    /// needs no normal form, so it serves for transcritical points, pitchforks, multiple eigenvalues and corners alike.
    /// </summary>
    public override List<double[]> Around(double[] centre, double radius)
    {
        var axes = free.Select(axis => Direction(centre, i => i == axis ? 1 : 0));
        var others = Enumerable.Range(1, Math.Min(6 * free.Length, 40))
            .Select(k => Direction(centre, i => SplitMix.Signed(k, i)));
        var found = new List<double[]>();
        bool IsSameWay(double[] first, double[] second) =>
            space.Cosine(centre, CurveSpace.Add(first, -1, centre), CurveSpace.Add(second, -1, centre)) > SameCosine;
        foreach (var direction in axes.Concat(others).TakeWhile(_ => !space.Effort.IsExhausted))
        {
            foreach (var sign in (int[])[1, -1])
            {
                var guess = CurveSpace.Add(centre, sign * radius / space.Length(centre, direction), direction);
                if (Correct(guess, direction, PatientIterations) is { } point
                    && space.Distance(centre, point) < 10 * radius
                    && !found.Exists(other => IsSameWay(other, point)))
                {
                    found.Add(point);
                }
            }
        }

        return found;
    }

    protected override double[]? Correction(double[] point, double[] guess, double[] normal)
    {
        if (!Linearise(point, guess, normal))
        {
            return null;
        }

        // A state that the equations hold at 0 must stay there.
        var correction = system.Correction(guess, i => rates[free[i]]);
        foreach (var i in free)
        {
            correction[i] = space.WithoutLeak(guess, i, correction[i]);
        }

        return correction;
    }

    protected override double LastCorrection(double[] guess) => 1e-9;

    protected override double NoiseAt(double[] point) =>
        Math.Min(WorstNoise, CurveNode.ErrorMargin * space.Length(point, RoundingError(point)));

    private double[] AnyDirection(double[] at) => Direction(at, SplitMix.Direction);

    private double[] Direction(double[] at, Func<int, double> component) =>
        [.. Enumerable.Range(0, size + 1).Select(i => i < size && Absent[i] ? 0 : component(i) * space.Scale(at, i))];

    private double[]? Tangent(double[] point, double[] direction) =>
        Linearise(point, point, direction) ? system.Tangent(point) : null;

    // Evaluates the rates and factors their slopes, scaled as at the origin.
    private bool Linearise(double[] point, double[] origin, double[] normal)
    {
        space.Effort.Work += newtonStep;
        var parameters = space.Range.ParametersAt(point[size]);
        compiled.Rates(0, point, parameters, rates);
        space.Slopes(compiled.Jacobian, point, parameters, jacobian);
        space.Slopes(ratesByParameter, point, parameters, byParameter);
        for (var j = 0; j < free.Length; j++)
        {
            var scale = space.Scale(origin, free[j]);
            for (var i = 0; i < free.Length - 1; i++)
            {
                var slope = free[j] == size ? byParameter[free[i]] : jacobian[free[i] * size + free[j]];
                system.Row(i)[j] = scale * slope;
            }
        }

        return system.Factor(origin, normal);
    }

    // The displacement that the rounding errors in the equations would cause. Their sizes and signs are mixed, so that
    // no symmetry cancels them.
    private double[] RoundingError(double[] point)
    {
        var errors = bounds.OfRates(point);
        return system.Correction(point, i => errors[free[i]] * 2 * SplitMix.Direction(i));
    }
}
