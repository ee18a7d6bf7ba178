namespace Spillover.Analysis;

/// <summary>
/// First-order bounds on the errors of a model's rates and Jacobian in doubles (running error analysis). They are those
/// of <see cref="Estimate"/>. The four operations are done here without its fractions, over ten times quicker; with
/// them, a diagram's steps take twice as long.
/// </summary>
internal sealed class RoundingBounds(StateSpace space, bool[] absent)
{
    /// <summary>An estimate charges this many roundings to an operation, so errors are held magnified.</summary>
    private const double Magnification = Estimate.Rounding / Doubles.Roundoff;

    private readonly Tape jacobian =
        space.Range.Compiled.Derived(model => new JacobianTape(model.TapeOf(model.JacobianEntries))).Tape;

    /// <summary>The errors of the rates at a point that is taken to be exact.</summary>
    public double[] OfRates(double[] point) =>
        Of(space.Range.Compiled.RatesTape, point, accuracy: 0, parameterError: 0);

    /// <summary>The errors of the Jacobian's entries, given the relative error of the states.</summary>
    public double[] OfJacobian(double[] point, double accuracy, double parameterError) =>
        Of(jacobian, space.JustAbove(point), accuracy, parameterError);

    private static Bounded Apply(Expr node, ReadOnlySpan<Bounded> x)
    {
        if (x.IsEmpty)
        {
            return node.Op == Op.Number ? new(node.Approximation, 0) : Estimated(node, x);
        }

        Bounded a = x[0], b = x[^1];
        return node.Op switch
        {
            Op.Negate => new(-a.Value, a.Error),
            Op.Add => Rounded(a.Value + b.Value, a.Error + b.Error),
            Op.Subtract => Rounded(a.Value - b.Value, a.Error + b.Error),
            Op.Multiply => Rounded(a.Value * b.Value, Math.Abs(a.Value) * b.Error + Math.Abs(b.Value) * a.Error),
            Op.Divide when Math.Abs(b.Value) - b.Error is > 0 and var least =>
                Rounded(a.Value / b.Value, (a.Error + Math.Abs(a.Value / b.Value) * b.Error) / least),
            _ => Estimated(node, x),
        };
    }

    private static Bounded Rounded(double value, double inherited) =>
        new(value, inherited + Estimate.Rounding * Math.Abs(value));

    private static Bounded Estimated(Expr node, ReadOnlySpan<Bounded> x)
    {
        var result = Estimate.Apply(node, Array.ConvertAll(x.ToArray(), each => new Estimate(each.Value, each.Error)));
        return new(result.Value, result.Error);
    }

    private double[] Of(Tape tape, double[] point, double accuracy, double parameterError)
    {
        space.Effort.Work += 2L * Costs.Interpreted * tape.Instructions.Count + 10L * tape.Outputs.Length;
        var parameters = space.Range.ParametersAt(point[^1]);
        var inputs = new Bounded[1 + space.Size + parameters.Length];
        for (var i = 0; i < space.Size; i++)
        {
            inputs[1 + i] = new(point[i], absent[i] ? 0 : Magnification * accuracy * space.Scale(point, i));
        }

        for (var i = 0; i < parameters.Length; i++)
        {
            var error = i == space.Range.Index ? Magnification * parameterError : 0;
            inputs[1 + space.Size + i] = new(parameters[i], error);
        }

        return Array.ConvertAll(tape.Run<Bounded>(inputs, Apply), output => output.Error / Magnification);
    }

    private readonly record struct Bounded(double Value, double Error);

    private sealed record JacobianTape(Tape Tape);
}
