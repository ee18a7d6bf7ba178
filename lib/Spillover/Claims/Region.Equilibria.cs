using System.Collections.Concurrent;

namespace Spillover;

// Placing a region at a model's equilibria, and naming the linearisation there.
public sealed partial class Region
{
    /// <summary>
    /// Puts the states at an equilibrium that is computed for each set of parameters. Points with none are left out.
    /// </summary>
    /// <param name="find">
    /// Finds it or gives null, as does <c>model => model.Equilibria().Interior.SingleOrDefault()</c>.
    /// </param>
    public Region AtEquilibrium(Func<Model, Equilibrium?> find)
    {
        // Regions derived from this one draw the same parameters, so they share the solver's work.
        var found = new ConcurrentDictionary<string, Values?>();
        Values? StateAt(Sample sample) =>
            found.GetOrAdd(sample.Model.Parameters.ToString(), _ => find(sample.Model)?.State);
        return AtState(StateAt, "at the equilibrium that a solver finds", _ => null);
    }

    /// <summary>
    /// Puts the states at every equilibrium where just the named ones are positive, and the rest are zero. The solver
    /// finds them for sampling, and a proof starts from the rates being zero.
    /// </summary>
    /// <param name="present">The states that are positive, as in <c>"Q1, Q2"</c>.</param>
    /// <exception cref="InputException">A name is not a state.</exception>
    public Region AtEquilibria(string present)
    {
        var names = NameList.Parse(present).Select(Model.ResolveState).ToHashSet();
        var found = new ConcurrentDictionary<string, Values[]>();
        Values? StateAt(Sample sample)
        {
            var states = found.GetOrAdd(sample.Model.Parameters.ToString(), _ =>
                [.. sample.Model.Equilibria().Where(each => names.SetEquals(each.Present)).Select(each => each.State)]);
            return states.Length == 0 ? null : states[sample.Pick(states.Length)];
        }

        var words = names.Count == Model.States.Count
            ? "at every positive equilibrium"
            : $"at every equilibrium with just {string.Join(", ", Model.States.Where(names.Contains))} positive";
        return AtState(StateAt, words, state => names.Contains(state) ? Expr.Symbol(state) : Expr.Zero);
    }

    /// <summary>
    /// Names the model's linearisation at each point: the Jacobian's entries <c>J11</c>, <c>J12</c>, ..., the
    /// characteristic polynomial <c>charpoly</c> in <c>lambda</c>, and its coefficients <c>a0</c>, <c>a1</c>, ...,
    /// numbered by power. If the model itself uses the name <c>lambda</c>, there is no <c>charpoly</c>. At a kink
    /// or a step of the rates, the names that it affects are undefined.
    /// </summary>
    public Region Linearised()
    {
        var isTaken = Model.Scope.Declared.Contains(Eigenvalue) || Reach(Model.Equations).Contains(Eigenvalue);
        var region = isTaken ? this : Vary(Eigenvalue, -Spread, Spread);
        var size = Model.States.Count;
        var jacobian = Model.Jacobian();
        for (var entry = 0; entry < size * size; entry++)
        {
            var (row, column) = Math.DivRem(entry, size);
            var name = FormattableString.Invariant($"J{row + 1}{(size > 9 ? "_" : "")}{column + 1}");
            var slope = Kinks.Guarded(jacobian[row, column], [Model.Equations[row]], [Model.States[column]]);
            region = region.Introduce(name, slope);
        }

        var coefficients = jacobian.CharacteristicCoefficients();
        var polynomial = Expr.One;
        for (var power = size - 1; power >= 0; power--)
        {
            var name = FormattableString.Invariant($"a{power}");
            region = region.Introduce(name, Kinks.Guarded(coefficients[power], Model.Equations, Model.States));
            polynomial = polynomial * Expr.Symbol(Eigenvalue) + Expr.Symbol(name);
        }

        return isTaken
            ? region
            : region.Bind(Polynomial, new Binding.Given(polynomial)).Typeset(Polynomial, @"\det(\lambda I - J)");
    }

    private Region AtState(Func<Sample, Values?> stateAt, string words, Func<string, Expr?> steady) =>
        Model.States.Aggregate(
            Testing(new(sample => stateAt(sample) is not null, null, words) { SeeksEquilibrium = true }),
            (region, state) => region.Bind(
                state, new Binding.Computed(sample => stateAt(sample)?[state] ?? double.NaN, steady(state))));

    private Region Introduce(string name, Expr value) => Model.Scope.Declared.Contains(name)
        ? throw new InputException($"The model's own '{name}' clashes with a name of its linearisation.")
        : Bind(name, new Binding.Given(value));
}
