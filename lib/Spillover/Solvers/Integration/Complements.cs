using System.Runtime.CompilerServices;

namespace Spillover.Solvers;

/// <summary>
/// A model with the room below each <see cref="Share"/>'s ceiling, and each <see cref="Remainder"/>, as further
/// states. A room is then a population like any other, and keeps its digits however small it gets. The method is ours.
/// </summary>
internal sealed class Complements<T> where T : unmanaged, ILanes<T>
{
    private readonly Share[] shares;
    private readonly Kernel rooms;
    private readonly Kernel<T> fromRooms;

    private Complements(CompiledModel model)
    {
        shares = model.Shares;
        var remainders = model.Remainders;
        Expr[] formulas = [.. shares.Select(share => share.Room), .. remainders.Select(remainder => remainder.Room)];

        // No name in a model has a space.
        string[] names = [.. formulas.Select((_, k) => $"room {k}")];
        Expr[] rates = [.. model.Equations, .. new Expr[shares.Length]];
        var values = new Expr[shares.Length];
        foreach (var (k, share) in shares.Index())
        {
            var room = Expr.Symbol(names[k]);
            rates[share.State] = room * share.Cofactor;
            rates[model.Size + k] = share.Slope * rates[share.State];
            var offset = room / share.Slope;
            var isNear = Expr.Node(
                Op.Less, 2 * MathFunction.Call("abs", offset), MathFunction.Call("abs", share.Ceiling));
            values[k] = Expr.Node(Op.If, isNear, share.Ceiling + offset, Expr.Symbol(model.States[share.State]));
        }

        rates = [.. Remainder.Extend(model.States, rates, remainders, names[shares.Length..], isConserved: false)];

        ModelEvent WithRooms(ModelEvent each)
        {
            var changes = each.Actions.ToDictionary(action => action.Name, action => action.Value);
            var changed = formulas.Zip(names).Where(pair => pair.First.Symbols.Any(changes.ContainsKey));
            return each with
            {
                Actions = each.Actions.AddRange(
                    changed.Select(pair => new Formula(pair.Second, pair.First.Substitute(changes)))),
            };
        }

        Model = new([.. model.States, .. names], model.Parameters, rates)
        {
            Events = [.. model.Events.Select(WithRooms)],
        };
        rooms = model.Compile(formulas);
        fromRooms = KernelCompiler.Compile<T>(Model.TapeOf(values), Model.Size, model.Parameters.Count);
    }

    /// <summary>The model's states and then the rooms.</summary>
    public CompiledModel Model { get; }

    /// <summary>Null if the model has no share or remainder.</summary>
    public static Complements<T>? Of(CompiledModel model) =>
        model.Shares.Length + model.Remainders.Length == 0 ? null : model.Derived(_ => new Complements<T>(model));

    /// <summary>Writes a state followed by its rooms.</summary>
    public void Extend(ReadOnlySpan<double> state, ReadOnlySpan<double> parameters, Span<double> extended)
    {
        state.CopyTo(extended);
        rooms(0, state, parameters, extended[state.Length..]);
    }

    /// <summary>Sets each share that is near its ceiling from its room, so that rounding cannot take it over.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Reconcile(Span<T> state, ReadOnlySpan<T> parameters, Span<T> scratch)
    {
        fromRooms.Invoke(0, state, parameters, scratch);
        for (var k = 0; k < shares.Length; k++)
        {
            state[shares[k].State] = scratch[k];
        }
    }
}
