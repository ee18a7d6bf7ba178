namespace Spillover;

// The ways to get one model from another.
public sealed partial class Model
{
    /// <summary>
    /// Sets parameters, as in <c>With("Dx = 0, Dy = 2/3")</c>. A value that uses other names, as in
    /// <c>With("FN = 5*FP")</c>, ties the parameter to them: it follows them from then on, until it is set again.
    /// </summary>
    /// <exception cref="InputException">
    /// A name is unknown, or a value is not finite or is outside its parameter's range.
    /// </exception>
    public Model With(string assignments) => ExprParser.ParseAssignments(assignments)
        .Aggregate(this, (model, assignment) => model.Assign(assignment.Key, assignment.Value)).WithTiesChecked();

    /// <summary>Sets one parameter.</summary>
    /// <exception cref="InputException">
    /// The name is unknown, or the value is not finite or is outside the parameter's range.
    /// </exception>
    public Model With(string parameter, double value) => Pin(parameter, value).WithTiesChecked();

    /// <summary>Sets several parameters.</summary>
    /// <exception cref="InputException">
    /// A name is unknown, or a value is not finite or is outside its parameter's range.
    /// </exception>
    public Model With(IEnumerable<KeyValuePair<string, double>> parameters) =>
        parameters.Aggregate(this, (model, parameter) => model.Pin(parameter.Key, parameter.Value)).WithTiesChecked();

    /// <summary>
    /// Starts from another state, as in <c>StartAt("x1 = 2, y1 = 0")</c>. States left out keep their starting values.
    /// </summary>
    /// <exception cref="InputException">
    /// A name is not a state, or a value is not finite or is outside its state's range.
    /// </exception>
    public Model StartAt(Values state)
    {
        var start = Complete(state);
        foreach (var (name, value) in start)
        {
            RangeOf(name).Check(name, value);
        }

        return new(Source with { Start = start }, Scope, Compiled);
    }

    /// <summary>Adds a parameter, to which others can then be tied.</summary>
    /// <exception cref="InputException">The name is taken, or the value is not finite.</exception>
    public Model WithParameter(string name, double value)
    {
        var declared = NewName(name);
        return new(Source with { Parameters = Parameters.Set(declared, AllowedRange.Finite.Check(declared, value)) });
    }

    /// <summary>
    /// Names quantities, as in <c>Define("rho = u1/u2, gain = rho - 1")</c>, for use wherever an expression is asked
    /// for.
    /// </summary>
    /// <exception cref="InputException">A new name is taken, or a used one is unknown.</exception>
    public Model Define(string definitions) => ExprParser.ParseAssignments(definitions)
        .Aggregate(this, (model, definition) => model.Define(definition.Key, definition.Value));

    /// <summary>Names one quantity.</summary>
    /// <exception cref="InputException">The new name is taken, or a used one is unknown.</exception>
    public Model Define(string name, Expr value)
    {
        var definition = new Formula(NewName(name), Respell(value));
        return new(Source with { Definitions = Source.Definitions.Add(definition) }, compiled: Compiled);
    }

    /// <summary>
    /// Gives a name its typeset symbol, its meaning or its allowed range. Parts left out stay as they were.
    /// </summary>
    /// <param name="name">A state, a parameter or a named quantity.</param>
    /// <param name="latex">Its symbol, such as <c>\tilde r</c>.</param>
    /// <param name="meaning">A few words for tables.</param>
    /// <param name="range">An interval such as <c>[0, 1]</c> or <c>(0, inf)</c>.</param>
    /// <exception cref="InputException">
    /// The name is unknown, or the range is malformed or excludes the present value.
    /// </exception>
    public Model Annotate(string name, string? latex = null, string? meaning = null, string? range = null)
    {
        name = Scope.Resolve(name);
        var old = Source.Annotations.GetValueOrDefault(name) ?? new();
        var allowed = range is null ? old.Range : AllowedRange.Read(new(range));
        var annotation = new Annotation(allowed, latex ?? old.Latex, meaning ?? old.Meaning);
        if (Parameters.TryGetValue(name, out var value) || Start.TryGetValue(name, out value))
        {
            annotation.Range?.Check(name, value);
        }

        return new(Source with { Annotations = Source.Annotations.SetItem(name, annotation) }, Scope, Compiled);
    }

    /// <summary>This model with its infinite parameters written into the formulas, where x/K becomes 0.</summary>
    internal Model WithoutInfinities() => Parameters.Where(parameter => double.IsInfinity(parameter.Value))
        .Aggregate(this, (model, parameter) =>
            model.Tie(parameter.Key, Expr.Node(Op.Divide, Math.Sign(parameter.Value), Expr.Zero)));

    /// <summary>This model with every parameter set to a fraction, which exact analyses then use unrounded.</summary>
    internal Model WithExact(Func<string, Rational> valueOf) => Parameters.Names
        .Aggregate(this, (model, name) => model.Assign(name, Expr.Number(valueOf(name)))).WithTiesChecked();

    private Model Assign(string name, Expr value)
    {
        // NaN and Infinity parse as names, but are meant as numbers.
        var isNumber = value.Symbols.All(symbol =>
            symbol.ToUpperInvariant() is "NAN" or "INF" or "INFINITY" && !Scope.Declared.Contains(symbol));
        return isNumber ? Pin(name, Values.Constant(name, value), value) : Tie(name, value);
    }

    private Model Tie(string name, Expr value)
    {
        var free = Untied(name);
        name = free.ResolveParameter(name);
        return new(free.Source with
        {
            Parameters = new(free.Parameters.Where(parameter => parameter.Key != name)),
            Definitions = free.Source.Definitions.Add(new(name, Respell(value))),
            Pinned = Source.Pinned.Remove(name),
            Tied = Source.Tied.Add(name),
        });
    }

    private Model Pin(string name, double value, Expr? formula = null)
    {
        var free = Untied(name);
        name = free.ResolveParameter(name);
        var parameters = free.Parameters.Set(name, RangeOf(name).Check(name, value));
        var exact = formula?.TryEvaluateExactly() is { } fraction ? Expr.Number(fraction) : formula;
        var pinned = Source.Pinned.SetItem(name, exact ?? value);
        return new(free.Source with { Parameters = parameters, Pinned = pinned }, free.Scope, free.Compiled);
    }

    /// <summary>This model with the name a parameter again, if it was tied. The caller gives it its value.</summary>
    private Model Untied(string name)
    {
        if (Source.Tied.IsEmpty || Names.Match(name, Scope.Declared) is not { } tied || !Source.Tied.Contains(tied))
        {
            return this;
        }

        return new(Source with
        {
            Parameters = Parameters.Set(tied, double.NaN),
            Definitions = Source.Definitions.RemoveAll(definition => definition.Name == tied),
            Tied = Source.Tied.Remove(tied),
        });
    }

    private Model WithTiesChecked()
    {
        foreach (var tie in Source.Definitions.Where(definition => Source.Tied.Contains(definition.Name)))
        {
            if (tie.Value.Symbols.Count > 0 && Expand(tie.Value).Symbols.All(Parameters.ContainsKey))
            {
                RangeOf(tie.Name).Check($"{tie.Name}, tied to {tie.Value},", Evaluate(tie.Value));
            }
        }

        return this;
    }

    /// <summary>Spells names as declared, and writes out auxiliaries, which definitions cannot refer to.</summary>
    private Expr Respell(Expr value) => Scope.Respell(value).Substitute(name =>
        States.Contains(name) || Parameters.ContainsKey(name) || Source.Definitions.Exists(each => each.Name == name)
            ? null
            : Source.Auxiliaries.Find(auxiliary => auxiliary.Name == name)?.Value);

    private string NewName(string text)
    {
        var name = NameList.One(text);
        return Scope.Declared.Contains(name)
            ? throw new InputException($"The name '{name}' is already in use.")
            : name;
    }
}
