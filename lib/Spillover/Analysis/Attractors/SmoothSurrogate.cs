namespace Spillover.Analysis;

/// <summary>How a population was last seen: its logarithm, and its growth rate, which is -∞ if it reached 0.</summary>
internal readonly record struct Extinction(double Logarithm, double Rate)
{
    public static Extinction InFiniteTime => new(double.NegativeInfinity, double.NegativeInfinity);
}

/// <summary>
/// Smooth equations that have an ordinary equilibrium where a model comes to rest without one: on a threshold that it
/// slides along, or where populations have died out and a ratio or a root of them has no derivative. Newton's method
/// and the eigenvalues are applied to these instead. On a threshold they are Filippov's sliding motion, with a linear
/// return to the surface. The construction is ours.
/// </summary>
internal sealed class SmoothSurrogate
{
    /// <summary>Of two populations that have died out, one is taken to be at least this share of the other.</summary>
    private const double SmallestRatio = 1e-40;

    /// <summary>Rates beyond these come from a singularity or a zero, and set no time scale.</summary>
    private const double SlowestRate = 1e-20, FastestRate = 1e20;

    private readonly Model original;
    private readonly Expr[] rates;
    private readonly Func<Expr, Expr> mean = quantity => quantity;

    /// <summary>What returns in a finite time returns at this rate here, and is then told by its eigenvalue.</summary>
    private readonly double returnRate;
    private int finiteTimeModes;

    private SmoothSurrogate(Model model, double[] state)
    {
        original = model;
        rates = [.. model.Equations];
        var diagonal = new Equilibrium(model, state).Jacobian().Where((_, k) => k % (state.Length + 1) == 0);
        var moderate = diagonal.Select(Math.Abs).Where(rate => rate is > SlowestRate and < FastestRate);

        // An irrational multiple is unlikely to be one of the eigenvalues already.
        returnRate = Math.PI * moderate.DefaultIfEmpty(1).Max();
        if (model.Compiled.FreeMotion.Slidable.Length == 0)
        {
            return;
        }

        var contact = new Contact(model.Compiled);
        var regime = contact.RegimeAt(0, state, model.Parameters.Span);
        if (regime.Sliding is { } sliding)
        {
            var modes = regime.Locked.ModeNames.Zip(contact.Parameters[model.Parameters.Count..].ToArray())
                .ToDictionary(pair => pair.First, pair => (Expr)(double.IsFinite(pair.Second) ? pair.Second : 0));
            rates = Expr.Substitute(
                [.. sliding.Locked.Rates.Zip(sliding.Return, (rate, move) => rate + returnRate * move)],
                modes.GetValueOrDefault);
            mean = quantity => sliding.Mean([Contact.Lock(model.Compiled, quantity)])[0].Substitute(modes);
            Thresholds = [.. regime.Along.Select(regime.Written)];
            finiteTimeModes = regime.Along.Length;
        }
    }

    /// <summary>The smooth equations, with the model's states and parameters.</summary>
    public Model Model => field ??= new(original.Source with
    {
        Rates = [.. original.States.Zip(rates, (name, rate) => new Formula(name, rate))],
    });

    /// <summary>The levels of the surfaces that hold the state.</summary>
    public IReadOnlyList<Expr> Thresholds { get; } = [];

    /// <summary>Null if the model's own equations will do.</summary>
    /// <param name="model">The model.</param>
    /// <param name="state">Where an orbit is resting.</param>
    /// <param name="losses">The populations that the orbit has lost, by place.</param>
    public static SmoothSurrogate? At(Model model, double[] state, IReadOnlyDictionary<int, Extinction> losses)
    {
        var singular = Singular(model, state, losses);
        if (singular.Count == 0 && model.Compiled.FreeMotion.Slidable.Length == 0)
        {
            return null;
        }

        var surrogate = new SmoothSurrogate(model, state);
        surrogate.Remove(singular, state, losses);
        return singular.Count > 0 || surrogate.Thresholds.Count > 0 ? surrogate : null;
    }

    /// <summary>An expanded quantity as it is at rest, with the switches that hold the state averaged.</summary>
    public Expr Mean(Expr quantity) => mean(quantity);

    /// <summary>
    /// An equilibrium of <see cref="Model"/> as the model's own. A return in finite time is the eigenvalue -∞.
    /// </summary>
    public Equilibrium AsOriginal(Equilibrium found)
    {
        var modes = found.Modes.OrderBy(mode => (mode.Value + returnRate).Magnitude)
            .Select((mode, k) => k < finiteTimeModes ? new(double.NegativeInfinity, 0) : mode);
        return new(original, found.State.Span, Spectrum.Sorted(modes)) { Surrogate = this };
    }

    /// <summary>
    /// The populations at zero that were lost in a finite time, or whose rate or derivatives are undefined.
    /// </summary>
    private static List<int> Singular(Model model, double[] state, IReadOnlyDictionary<int, Extinction> losses)
    {
        if (!state.Contains(0))
        {
            return [];
        }

        var size = state.Length;
        var values = model.RatesAt(state);
        var jacobian = model.JacobianAt(state);
        bool IsSmooth(int j) => double.IsFinite(values[j])
            && Enumerable.Range(0, size).All(i => double.IsFinite(jacobian[i * size + j]));
        bool IsSudden(int j) => losses.TryGetValue(j, out var loss) && double.IsNegativeInfinity(loss.Rate);
        return [.. Enumerable.Range(0, size).Where(j => state[j] == 0 && (IsSudden(j) || !IsSmooth(j)))];
    }

    /// <summary>
    /// Lets each of these populations decay by itself, as it was seen to, and the others do without them.
    /// </summary>
    private void Remove(List<int> singular, double[] state, IReadOnlyDictionary<int, Extinction> losses)
    {
        var names = singular.ToDictionary(j => original.States[j]);
        var highest = singular.Where(losses.ContainsKey).Select(j => losses[j].Logarithm).Append(double.MinValue).Max();
        double Remnant(int j)
        {
            var ratio = losses.TryGetValue(j, out var loss) ? Math.Exp(loss.Logarithm - highest) : 0;
            return Doubles.SafeToCube * Math.Max(ratio, SmallestRatio);
        }

        var rest = new Values(original.States, state);
        var whenRare = new Equilibrium(original, state).Jacobian();
        for (var i = 0; i < rates.Length; i++)
        {
            if (singular.Contains(i))
            {
                var rate = losses.TryGetValue(i, out var loss) ? loss.Rate : whenRare[i * state.Length + i];
                if (double.IsNegativeInfinity(rate))
                {
                    finiteTimeModes++;
                    rate = -returnRate;
                }

                rates[i] = (double.IsFinite(rate) ? rate : 0) * Expr.Symbol(original.States[i]);
                continue;
            }

            var without = rates[i].Substitute(name => names.ContainsKey(name) ? Expr.Zero : null);
            rates[i] = double.IsFinite(original.Evaluate(without, rest))
                ? without
                : rates[i].Substitute(name => names.TryGetValue(name, out var j) ? (Expr)Remnant(j) : null);
        }
    }
}
