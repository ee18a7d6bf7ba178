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

    /// <summary>Newton's method squares the error, so a correction this small is the last that matters.</summary>
    private const double LastCorrection = 1e-9;

    /// <summary>Two directions whose cosine is above this lead along the same branch.</summary>
    private const double SameCosine = 1 - 1e-9;

    /// <summary>A row whose entries are all below this is not equilibrated, as the weight could overflow.</summary>
    private const double SmallestRow = 1e-300;

    private readonly StateSpace space;
    private readonly CompiledModel compiled;
    private readonly Kernel ratesByParameter;
    private readonly int size;
    private readonly long newtonStep;
    private readonly int[] free;
    private readonly double[] rates, jacobian, byParameter;
    private readonly Newton newton;
    private readonly Lu lu;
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
        newton = new(free.Length);
        lu = new(free.Length);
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

    public override double[]? Correct(double[] guess, double[] normal, int maxIterations = 8) =>
        Solve(guess, normal, maxIterations);

    /// <summary>
    /// An equilibrium at any value of the parameter, reached from a guess by the shortest Newton steps, which are
    /// those perpendicular to the tangent.
    /// </summary>
    public double[]? Project(double[] guess) => Solve(guess, normal: null, maxIterations: 30);

    public override CurveNode? Examine(double[] point, double[] direction)
    {
        if (Tangent(point, direction, out var weights) is not { } tangent)
        {
            return null;
        }

        var error = RoundingError(point, weights);
        var accuracy = Math.Max(RoundingBounds.Roundoff, space.Length(point, error));

        // Newton's method places the parameter no more finely than this, however exact the equations are near zero.
        var parameterError = Math.Max(Math.Abs(error[size]), RoundingBounds.Roundoff * space.Scale(point, size));
        if (!(accuracy <= WorstAccuracy))
        {
            return null;
        }

        if (Modes.Of(jacobian, bounds.OfJacobian(point, accuracy, parameterError)) is not { } eigenvalues
            || Tangent(CurveSpace.Add(point, 1, error), direction, out _) is not { } disturbed)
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
            .Select(k => Direction(centre, i => CurveSpace.Irregular(k * (size + 1) + i)));
        var found = new List<double[]>();
        bool IsSameWay(double[] first, double[] second) =>
            space.Cosine(centre, CurveSpace.Add(first, -1, centre), CurveSpace.Add(second, -1, centre)) > SameCosine;
        foreach (var direction in axes.Concat(others).TakeWhile(_ => !space.Effort.IsExhausted))
        {
            foreach (var sign in (int[])[1, -1])
            {
                var guess = CurveSpace.Add(centre, sign * radius / space.Length(centre, direction), direction);
                if (Correct(guess, direction, maxIterations: 25) is { } point
                    && space.Distance(centre, point) < 10 * radius
                    && !found.Exists(other => IsSameWay(other, point)))
                {
                    found.Add(point);
                }
            }
        }

        return found;
    }

    private double[]? Solve(double[] guess, double[]? normal, int maxIterations)
    {
        // The unknowns are 1 plus the scaled displacement, so that Newton's relative tolerance is a distance in the
        // space.
        double[] PointOf(ReadOnlySpan<double> unknowns)
        {
            var point = (double[])guess.Clone();
            for (var j = 0; j < free.Length; j++)
            {
                point[free[j]] += (unknowns[j] - 1) * space.Scale(guess, free[j]);
            }

            return point;
        }

        double[]? weights = null;
        void System(ReadOnlySpan<double> unknowns, Span<double> residual, Span<double> matrix)
        {
            var point = PointOf(unknowns);
            var border = normal ?? Tangent(point, AnyDirection(point), out _) ?? AnyDirection(point);
            weights = Linearise(point, guess, border, matrix, weights);
            residual[^1] = 0;
            for (var i = 0; i < free.Length && normal is not null; i++)
            {
                residual[^1] += matrix[^(free.Length - i)] * (unknowns[i] - 1);
            }

            for (var i = 0; i < free.Length - 1; i++)
            {
                residual[i] = rates[free[i]] * weights[i];
            }
        }

        space.Effort.Corrections++;
        var solution = Enumerable.Repeat(1.0, free.Length).ToArray();
        return newton.Solve(System, solution, maxIterations, LastCorrection) == NewtonOutcome.Converged
            ? PointOf(solution)
            : null;
    }

    private double[] AnyDirection(double[] at) => Direction(at, CurveSpace.Irregular);

    private double[] Direction(double[] at, Func<int, double> component) =>
        [.. Enumerable.Range(0, size + 1).Select(i => i < size && Absent[i] ? 0 : component(i) * space.Scale(at, i))];

    private double[] Unscaled(double[] at, double[] components)
    {
        var vector = new double[size + 1];
        for (var j = 0; j < free.Length; j++)
        {
            vector[free[j]] = components[j] * space.Scale(at, free[j]);
        }

        return vector;
    }

    private double[]? Tangent(double[] point, double[] direction, out double[] weights)
    {
        var along = new double[free.Length];
        along[^1] = 1;
        weights = Linearise(point, point, direction, lu.Matrix, weights: null);
        if (!lu.Factor())
        {
            return null;
        }

        lu.Solve(along);
        var length = Math.Sqrt(along.Sum(component => component * component));
        return Unscaled(point, Array.ConvertAll(along, component => component / length));
    }

    // The Jacobian in the free coordinates, scaled as at the origin, and bordered by the unit normal. Rows are
    // multiplied by the given weights, or else by ones that equilibrate them, which are returned.
    private double[] Linearise(double[] point, double[] origin, double[] normal, Span<double> matrix, double[]? weights)
    {
        space.Effort.Work += newtonStep;
        var parameters = space.Range.ParametersAt(point[size]);
        compiled.Rates(0, point, parameters, rates);
        space.Slopes(compiled.Jacobian, point, parameters, jacobian);
        space.Slopes(ratesByParameter, point, parameters, byParameter);
        var count = free.Length;
        var equilibrates = weights is null;
        var normalLength = space.Length(origin, normal);
        weights ??= new double[count];
        for (var i = 0; i < count; i++)
        {
            var row = matrix.Slice(i * count, count);
            var isBorder = i == count - 1;
            var largest = 0.0;
            for (var j = 0; j < count; j++)
            {
                var scale = space.Scale(origin, free[j]);
                if (isBorder)
                {
                    row[j] = normal[free[j]] / scale / normalLength;
                    continue;
                }

                row[j] = scale * (j == count - 1 ? byParameter[free[i]] : jacobian[free[i] * size + free[j]]);
                largest = Math.Max(largest, Math.Abs(row[j]));
            }

            if (equilibrates)
            {
                weights[i] = isBorder || largest < SmallestRow ? 1 : 1 / largest;
            }

            foreach (ref var entry in row)
            {
                entry *= weights[i];
            }
        }

        return weights;
    }

    // The displacement that the rounding errors in the equations would cause. Their sizes and signs are mixed, so that
    // no symmetry cancels them.
    private double[] RoundingError(double[] point, double[] weights)
    {
        var ofRates = bounds.OfRates(point);
        var error = new double[free.Length];
        for (var i = 0; i < free.Length - 1; i++)
        {
            error[i] = weights[i] * ofRates[free[i]] * (1.5 + CurveSpace.Irregular(i)) * (i % 3 == 1 ? -1 : 1);
        }

        lu.Solve(error);
        return Unscaled(point, error);
    }
}
