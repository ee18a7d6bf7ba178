namespace Spillover.Analysis;

/// <summary>
/// Chooses the <see cref="LogChart"/> for a start: which states stay at zero, which stay positive, and which may change
/// sign. One instance serves one thread.
/// </summary>
internal sealed class ChartSelector(CompiledModel model)
{
    /// <summary>The Euler steps that fill empty patches, as a share of the fastest time scale.</summary>
    private const double FillingStep = 1e-5;

    /// <summary>Far along a chain of empty patches, the first arrivals would otherwise underflow.</summary>
    private const double SmallestFilling = 1e-250;

    private readonly double[] rates = new double[model.Size], jacobian = new double[model.Size * model.Size];

    /// <summary>The chart that suits this start and these parameters.</summary>
    public LogChart Chart(ReadOnlySpan<double> start, ReadOnlySpan<double> parameters) =>
        LogChart.Of(model, Roles(start, parameters), parameters);

    /// <summary>A chart that also follows shares up to their ceilings, and lets the given states reach zero.</summary>
    public LogChart ChartWithLogits(
        ReadOnlySpan<double> start, ReadOnlySpan<double> parameters, IEnumerable<int> reachingZero)
    {
        var roles = Roles(start, parameters);
        var ceilings = LogChart.Ceilings(model, parameters);
        for (var i = 0; i < roles.Length; i++)
        {
            if (roles[i] == Role.Logarithm && reachingZero.Contains(i))
            {
                roles[i] = Role.Itself;
            }
            else if (roles[i] == Role.Logarithm && start[i] < ceilings[i] && double.IsFinite(ceilings[i]))
            {
                roles[i] = Role.Logit;
            }
        }

        return LogChart.Of(model, roles, parameters);
    }

    /// <summary>Takes tiny steps along the orbit, until the zeros that other states feed have a logarithm.</summary>
    public void FillZeros(Span<double> state, ReadOnlySpan<double> parameters)
    {
        var step = double.NaN;
        for (var round = 0; round < state.Length && state.Contains(0); round++)
        {
            model.Rates(0, state, parameters, rates);
            var fillsOne = false;
            for (var i = 0; i < state.Length; i++)
            {
                fillsOne |= state[i] == 0 && Math.Abs(rates[i]) > 0;
            }

            if (!fillsOne)
            {
                return;
            }

            if (round == 0)
            {
                model.Jacobian(0, state, parameters, jacobian);
                step = FillingStep / jacobian.Where(double.IsFinite).Append(1).Max(Math.Abs);
            }

            for (var i = 0; i < state.Length; i++)
            {
                var change = step * rates[i];
                state[i] += state[i] == 0 && rates[i] > 0 ? Math.Max(change, SmallestFilling) : change;
            }
        }
    }

    private Role[] Roles(ReadOnlySpan<double> start, ReadOnlySpan<double> parameters)
    {
        var kinds = new StateKind[model.Size];
        new Positivity(model).Classify(start, parameters, kinds);
        var absent = Absent(start, parameters, kinds);
        var filled = start.ToArray();
        FillZeros(filled, parameters);
        Role RoleOf(int i) => kinds[i] switch
        {
            _ when absent[i] => Role.Absent,
            not StateKind.Free when filled[i] > 0 => Role.Logarithm,
            _ => Role.Itself,
        };
        return [.. Enumerable.Range(0, model.Size).Select(RoleOf)];
    }

    /// <summary>The largest set of zeros whose rates are zero whatever the rest do, by interval arithmetic.</summary>
    private bool[] Absent(ReadOnlySpan<double> start, ReadOnlySpan<double> parameters, StateKind[] kinds)
    {
        var absent = Array.ConvertAll(start.ToArray(), value => value == 0);
        var fixedBounds = Array.ConvertAll(parameters.ToArray(), Bounds.Exactly);
        Bounds BoundsOf(StateKind kind, int i) => kind switch
        {
            _ when absent[i] => Bounds.Exactly(0),
            StateKind.Free => Bounds.Anything,
            _ => Bounds.NotNegative,
        };

        var changed = absent.Contains(true);
        while (changed)
        {
            var tape = model.RatesTape;
            var bounds = tape.Run<Bounds>([Bounds.NotNegative, .. kinds.Select(BoundsOf), .. fixedBounds], Bounds.Of);
            var still = absent.Select((zero, i) => zero && bounds[i] is { Low: 0, High: 0 }).ToArray();
            changed = !still.SequenceEqual(absent);
            absent = still;
        }

        return absent;
    }
}
