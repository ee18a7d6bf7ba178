namespace Spillover.Analysis;

/// <summary>
/// The formulas of a <see cref="RodasStep{T}"/>. They work on one array of named values: each part reads values that
/// are there already, and writes a new stretch, some of which is then replaced by its exponential.
/// </summary>
internal sealed class RodasFormulas
{
    private static readonly double[] FifthArgument =
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895];

    /// <summary>
    /// RODAS (Hairer and Wanner, Solving Ordinary Differential Equations II, IV.7): order 4 with an estimate of order
    /// 3. At a loose tolerance it is cheaper than order 5.
    /// </summary>
    private static readonly RosenbrockTableau Tableau = new(
        Gamma: 0.25,
        Nodes: [0, 0.386, 0.21, 0.63, 1, 1],
        TimeWeights: [0.25, -0.1043, 0.1035, -0.0362, 0, 0],
        Arguments:
        [
            [],
            [1.544],
            [0.9466785280815826, 0.2557011698983284],
            [3.314825187068521, 2.896124015972201, 0.9986419139977817],
            [.. FifthArgument],
            [.. FifthArgument, 1],
        ],
        Corrections:
        [
            [],
            [-5.6688],
            [-2.430093356833875, -0.2063599157091915],
            [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
            [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616],
            [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
        ],
        Solution: [.. FifthArgument, 1, 1],
        Error: [0, 0, 0, 0, 0, 1]);

    private static readonly double[] Carrying = CarryingWeights(Tableau.Gamma);

    /// <summary>The reciprocal of the step comes in where a kernel takes the time.</summary>
    private static readonly Expr PerStep = Expr.Symbol(Scope.Time);

    private readonly LogChart chart;
    private readonly Dictionary<Expr, int> exponentials = [];
    private readonly List<string> names;
    private readonly List<Part> parts = [];

    public RodasFormulas(LogChart chart)
    {
        this.chart = chart;
        foreach (var exponential in chart.Exponentials.Where(each => !exponentials.ContainsKey(Reciprocal(each))))
        {
            exponentials.TryAdd(exponential, exponentials.Count);
        }

        names = [.. chart.Equations.Parameters, "#dropped"];
        var dropped = chart.DroppedConstants.Select(constant => MathFunction.Call("abs", constant));
        Constants = [.. chart.Constants, Expr.Sum(dropped)];
        ConstantValues = chart.Model.Parameters.Count..names.Count;

        var size = chart.Size;
        Point = Reserve(size);
        Displacement = Reserve(size);
        var start = Symbols(Point);
        var at = Store([], start);
        Rates = At(at, chart.Equations.Equations);
        Jacobian = At(at, [.. chart.Equations.JacobianEntries.Where(entry => !entry.IsZero)]);

        // Every stage solves with the matrix 1/(γh) - J.
        var shift = PerStep * (1 / Tableau.Gamma);
        var matrix = At(at, chart.Equations.JacobianEntries)
            .Select((entry, k) => k / size == k % size ? shift - entry : -entry);
        var lu = new SymbolicLu(size, [.. matrix], factors => Store(factors, null).Values);

        List<Expr[]> stages = [];
        Expr[] Sum(Combination row) => row.PartialSums(stages).LastOrDefault() ?? [.. start.Select(_ => Expr.Zero)];
        Expr[] StartPlus(Combination row) => [.. start.Zip(Sum(row), (value, sum) => value + sum)];
        var carried = Array.ConvertAll(start, _ => Expr.Zero);
        Expr[] Stage(int i) => lu.Solve(
        [
            .. At(at, chart.Equations.Equations).Zip(Sum(Tableau.Corrections[i]), (rate, sum) => rate + PerStep * sum),
        ]);

        // The displacement's solves go beside the first stages', since one alone would wait on each operation.
        Expr[] Carry(double weight) => lu.Solve(
            [.. carried.Zip(Symbols(Displacement), (sum, value) => (sum + weight * value) * shift)]);
        var last = Tableau.Nodes.Length - 1;
        for (var i = 0; i < last; i++)
        {
            stages.Add(Stage(i));
            var further = i < Carrying.Length ? Carry(Carrying[i]) : [];
            at = Store([.. stages[i], .. further], StartPlus(Tableau.Arguments[i + 1]));
            stages[i] = at.Values[..size];
            carried = further.Length > 0 ? at.Values[size..] : carried;
        }

        stages.Add(Stage(last));
        var end = names.Count;
        Store([.. StartPlus(Tableau.Solution), .. Sum(Tableau.Error), .. carried], null);
        Next = end..(end + size);
        Error = (end + size)..(end + 2 * size);
        NextDisplacement = (end + 2 * size)..(end + 3 * size);
    }

    /// <summary>The name of each place in the array. It opens with the model's parameters.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>
    /// The chart's constants, and then the total size of those that it dropped, for <see cref="ConstantValues"/>.
    /// </summary>
    public Expr[] Constants { get; }

    /// <summary>The rates at the start of the step, once the first part has run.</summary>
    public Expr[] Rates { get; }

    /// <summary>The entries of the Jacobian that are not always zero, likewise.</summary>
    public Expr[] Jacobian { get; }

    public IReadOnlyList<Part> Parts => parts;

    public Range ConstantValues { get; }

    public Range Point { get; }

    public Range Displacement { get; }

    public Range Next { get; }

    public Range Error { get; }

    public Range NextDisplacement { get; }

    private static Expr Reciprocal(Expr exponential) => MathFunction.Call("exp",
        exponential.Arguments[0] is { Op: Op.Subtract, Arguments: [var a, var b] } ? b - a : -exponential.Arguments[0]);

    /// <summary>The same formulas, with each product that is added or subtracted fused into its sum.</summary>
    private static Expr[] Fused(Expr[] formulas) => Expr.Fold<Expr>(formulas, (node, arguments) => node.Op switch
    {
        Op.Add when arguments[1] is { Op: Op.Multiply, Arguments: [var a, var b] } =>
            Expr.Node(Op.MultiplyAdd, a, b, arguments[0]),
        Op.Subtract when arguments[1] is { Op: Op.Multiply, Arguments: [var a, var b] } =>
            Expr.Node(Op.MultiplyAdd, Expr.Node(Op.Negate, a), b, arguments[0]),
        _ => node.WithArguments(arguments),
    });

    /// <summary>
    /// With W = 1/(1 - γhJ), whose factors are at hand, W(a + W(b + Wc)) is exp(hJ) to second order and damps stiff
    /// parts. These are c, b and a.
    /// </summary>
    private static double[] CarryingWeights(double gamma)
    {
        var c = 1 / (2 * gamma * gamma) - 2 / gamma + 1;
        var b = 1 / gamma - 1 - 2 * c;
        return [c, b, 1 - b - c];
    }

    /// <summary>
    /// Adds a part that stores some values, and what the equations need in order to be evaluated at a point.
    /// </summary>
    private Stored Store(Expr[] values, Expr[]? point)
    {
        var byName = point is null ? [] : chart.Equations.States.Zip(point).ToDictionary();
        Expr[] exponents = point is null
            ? []
            : [.. exponentials.Keys.Select(exponential => exponential.Arguments[0].Substitute(byName))];
        var plain = byName.Where((_, k) => chart.UsesLogarithms || !chart.IsLogarithm(k)).ToList();
        var valuePlaces = Reserve(values.Length);
        var exponentPlaces = Reserve(exponents.Length);
        var plainPlaces = Reserve(plain.Count);
        Expr[] formulas = [.. values, .. exponents, .. plain.Select(each => each.Value)];
        parts.Add(new(Fused(formulas), valuePlaces.Start..plainPlaces.End, exponentPlaces));
        var plainStates = plain.Select(each => each.Key).Zip(Symbols(plainPlaces)).ToDictionary();
        return new(Symbols(valuePlaces), Symbols(exponentPlaces), plainStates);
    }

    /// <summary>Formulas in the chart's coordinates, rewritten to read a stored point.</summary>
    private Expr[] At(Stored point, IReadOnlyList<Expr> formulas) => Expr.Fold<Expr>(formulas, (node, arguments) =>
    {
        if (node.Op == Op.Call && exponentials.TryGetValue(node, out var index))
        {
            return point.Exponentials[index];
        }

        // Movement both ways between patches gives such a pair, and dividing is the quicker.
        if (node is { Op: Op.Call, Name: "exp" } && exponentials.TryGetValue(Reciprocal(node), out index))
        {
            return Expr.One / point.Exponentials[index];
        }

        return arguments.IsEmpty ? point.PlainStates.GetValueOrDefault(node.Name, node) : node.WithArguments(arguments);
    });

    private Range Reserve(int count)
    {
        names.AddRange(Enumerable.Range(names.Count, count).Select(place => $"#{place}"));
        return (names.Count - count)..names.Count;
    }

    private Expr[] Symbols(Range places) => [.. names[places].Select(Expr.Symbol)];

    /// <summary>Formulas, the places that they fill, and those among them to exponentiate.</summary>
    public sealed record Part(Expr[] Formulas, Range Output, Range Exponents);

    private sealed record Stored(Expr[] Values, Expr[] Exponentials, Dictionary<string, Expr> PlainStates);
}
