using System.Collections.Concurrent;
using System.Numerics;

namespace Spillover.Analysis;

/// <summary>
/// The exact second and third derivatives of some of a model's rates, as multilinear forms in directions.
/// </summary>
internal sealed class HigherDerivatives
{
    private const int HighestOrder = 3;

    /// <summary>The form of each order, from the first.</summary>
    private readonly List<Tape> forms = [];

    private HigherDerivatives(CompiledModel model, int[] moving)
    {
        const string Distance = "#s";
        string[] states = [.. moving.Select(i => model.States[i])];
        var absent = model.States.Except(states).ToDictionary(name => name, _ => Expr.Zero);
        List<string> inputs = [.. model.States, .. model.Parameters];
        var rates = Array.ConvertAll(moving, i => model.Equations[i].Substitute(absent));
        for (var order = 1; order <= HighestOrder; order++)
        {
            string[] direction = [.. states.Select(state => $"#{order}{state}")];
            var moved = states.Zip(direction).ToDictionary(
                each => each.First, each => Expr.Symbol(each.First) + Expr.Symbol(Distance) * Expr.Symbol(each.Second));
            rates = Array.ConvertAll(rates, rate =>
                rate.Substitute(moved).Derivative(Distance).Substitute(Distance, Expr.Zero));
            inputs.AddRange(direction);
            forms.Add(new(rates, inputs));
        }
    }

    /// <summary>
    /// The derivatives among the moving states with the others at zero; null if a function lacks them.
    /// </summary>
    public static HigherDerivatives? Of(CompiledModel model, int[] moving)
    {
        try
        {
            return model.Derived(_ => new ConcurrentDictionary<string, HigherDerivatives>())
                .GetOrAdd(string.Join(",", moving), _ => new(model, moving));
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The derivative of the rates along each of up to three complex directions in turn.</summary>
    public Complex[] Along(double[] state, double[] parameters, Complex[][] directions)
    {
        var sum = new Complex[directions[0].Length];

        // Each bit of a choice takes the real or the imaginary part of one direction.
        for (var choice = 0; choice < 1 << directions.Length; choice++)
        {
            List<double> inputs = [.. state, .. parameters];
            var factor = Complex.One;
            foreach (var (k, direction) in directions.Index())
            {
                var isImaginary = (choice >> k) % 2 == 1;
                inputs.AddRange(direction.Select(component => isImaginary ? component.Imaginary : component.Real));
                factor *= isImaginary ? Complex.ImaginaryOne : Complex.One;
            }

            var values = forms[directions.Length - 1].Run<double>([.. inputs], Arithmetic.Floating);
            foreach (var (i, value) in values.Index())
            {
                sum[i] += factor * value;
            }
        }

        return sum;
    }
}
