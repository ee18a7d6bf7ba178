using System.Runtime.InteropServices;

namespace Spillover;

/// <summary>
/// An immutable mathematical expression, such as <c>r*x*(1 - x/K)</c>. Text and numbers convert to it implicitly.
/// A condition such as <c>0 &lt; x &amp; x &lt; K</c> is an expression worth 1 or 0.
/// Two expressions are equal when they are written alike, not whenever their values agree.
/// </summary>
public sealed class Expr : IEquatable<Expr>
{
    // Small enough that sums and differences of such integers cannot overflow.
    private const int MaxSmallInteger = 1 << 20;

    private readonly int hash;
    private string[]? symbols;
    private Tape? tape;

    private Expr(Op op, Expr[] arguments, Rational value = default, string name = "", MathFunction? function = null)
    {
        Op = op;
        Arguments = arguments;
        Value = value;
        Name = name;
        Function = function;
        Approximation = value.ToDouble();
        hash = HashCode.Combine(op, value, name);
        foreach (var argument in arguments)
        {
            hash = HashCode.Combine(hash, argument.hash);
            WrittenSize += argument.WrittenSize;
        }
    }

    /// <summary>The names that occur, in order of first appearance.</summary>
    public IReadOnlyList<string> Symbols => symbols ??= Op == Op.Number
        ? []
        : [.. Nodes([this]).Where(node => node.Op == Op.Symbol).Select(node => node.Name).Distinct()];

    internal static Expr Zero { get; } = Number(0);

    internal static Expr One { get; } = Number(1);

    internal Op Op { get; }

    internal Expr[] Arguments { get; }

    /// <summary>The value of a number.</summary>
    internal Rational Value { get; }

    /// <summary>The value of a number, rounded.</summary>
    internal double Approximation { get; }

    /// <summary>The name of a symbol or of a called function.</summary>
    internal string Name { get; }

    internal MathFunction? Function { get; }

    /// <summary>
    /// The count of nodes when shared parts are written out, which can be exponential in the stored size.
    /// </summary>
    internal double WrittenSize { get; } = 1;

    internal bool IsZero => Op == Op.Number && Value.Sign == 0;

    internal bool IsOne => Op == Op.Number && Value == 1;

    /// <summary>The value of a number that is an integer of moderate size.</summary>
    internal int? SmallInteger =>
        Op == Op.Number && Value.IsInteger && Math.Abs(Approximation) <= MaxSmallInteger ? (int)Approximation : null;

    /// <summary>
    /// Reads an expression, with the usual precedence: <c>^</c>, then <c>* /</c>, <c>+ -</c>, comparisons, <c>&amp;</c>
    /// and <c>|</c>.
    /// </summary>
    /// <exception cref="InputException">
    /// The text is not an expression; the message gives the column and what was expected.
    /// </exception>
    public static Expr Parse(string text) => new ExprParser(new Scanner(text)).ReadWhole();

    /// <summary>The derivative with respect to a symbol. Steps, such as comparisons, count as flat.</summary>
    public Expr Derivative(string symbol) => Calculus.Derivative(this, symbol);

    /// <summary>
    /// Replaces symbols all at once, as in <c>Substitute("x = y + 1, y = 2")</c>. Names that do not occur are ignored.
    /// </summary>
    public Expr Substitute(string assignments) => Substitute(ExprParser.ParseAssignments(assignments).ToDictionary());

    /// <summary>Replaces symbols all at once. Names that do not occur are ignored.</summary>
    public Expr Substitute(IReadOnlyDictionary<string, Expr> replacements) =>
        Substitute(replacements.GetValueOrDefault);

    /// <summary>The value in floating point, which is NaN or infinite where the expression is undefined.</summary>
    /// <exception cref="InputException">A symbol has no value.</exception>
    public double Evaluate(IReadOnlyDictionary<string, double>? values = null) =>
        Run(Lookup(values), Arithmetic.Floating);

    /// <summary>
    /// The exact value, or null where it is undefined, is not known to be rational, or is too long to hold.
    /// </summary>
    /// <exception cref="InputException">A symbol has no value.</exception>
    public Rational? TryEvaluateExactly(IReadOnlyDictionary<string, Rational>? values = null) =>
        Run<Rational?>([.. Lookup(values).Select(value => (Rational?)value)], Arithmetic.Exact);

    /// <summary>This expression to a power.</summary>
    public Expr Pow(Expr exponent) => Simplifier.Build(Op.Power, this, exponent);

    /// <summary>
    /// LaTeX for the expression. Names are set by convention: <c>mu1</c> as μ₁, <c>Dx</c> with a subscript,
    /// <c>x1star</c> with a star.
    /// </summary>
    public string ToLatex() => LatexWriter.Write(this, LatexWriter.Symbol);

    /// <summary>
    /// Text that <see cref="Parse"/> reads back as an equal expression. One too large to write out is an ellipsis.
    /// </summary>
    public override string ToString() => ExprWriter.Write(this);

    /// <inheritdoc/>
    public bool Equals(Expr? other)
    {
        if (other is null || other.hash != hash)
        {
            return false;
        }

        var sharesParts = (Op, Name, Value) == (other.Op, other.Name, other.Value)
            && Arguments.AsSpan().SequenceEqual(other.Arguments, ReferenceEqualityComparer.Instance);
        return sharesParts
            || new Tape([this, other], [.. Symbols.Union(other.Symbols)]).Outputs is [var a, var b] && a == b;
    }

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Expr);

    /// <inheritdoc/>
    public override int GetHashCode() => hash;

    /// <summary>Parses text.</summary>
    public static implicit operator Expr(string text) => Parse(text);

    /// <summary>A number, taken as its shortest decimal.</summary>
    public static implicit operator Expr(double value) => Number(Rational.FromDouble(value));

    /// <summary>The sum.</summary>
    public static Expr operator +(Expr a, Expr b) => Simplifier.Build(Op.Add, a, b);

    /// <summary>The difference.</summary>
    public static Expr operator -(Expr a, Expr b) => Simplifier.Build(Op.Subtract, a, b);

    /// <summary>The negative.</summary>
    public static Expr operator -(Expr a) => Simplifier.Build(Op.Negate, a);

    /// <summary>The product.</summary>
    public static Expr operator *(Expr a, Expr b) => Simplifier.Build(Op.Multiply, a, b);

    /// <summary>The quotient.</summary>
    public static Expr operator /(Expr a, Expr b) => Simplifier.Build(Op.Divide, a, b);

    internal static Expr Number(Rational value) => new(Op.Number, [], value);

    internal static Expr Symbol(string name) => new(Op.Symbol, [], name: name);

    internal static Expr Call(MathFunction function, params Expr[] arguments) =>
        new(Op.Call, arguments, name: function.Name, function: function);

    internal static Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate(Zero, (sum, term) => sum + term);

    internal static Expr Dot(IEnumerable<Expr> first, IEnumerable<Expr> second) =>
        Sum(first.Zip(second, (a, b) => a * b));

    /// <summary>A node as written. Only the written forms of single numbers, -2 and 1/3, are folded.</summary>
    internal static Expr Node(Op op, params Expr[] arguments) => (op, arguments) switch
    {
        (Op.Negate, [{ Op: Op.Number } a]) => Number(-a.Value),
        (Op.Divide, [{ Op: Op.Number } a, { Op: Op.Number } b]) when IsWrittenAsFraction(a.Value, b.Value) =>
            Number(a.Value / b.Value),
        _ => new(op, arguments),
    };

    /// <summary>Each stored node once, after its arguments. It does not recurse, so depth is no danger.</summary>
    internal static IEnumerable<Expr> Nodes(IEnumerable<Expr> roots)
    {
        var seen = new HashSet<Expr>(ReferenceEqualityComparer.Instance);
        var pending = new Stack<(Expr Node, int Next)>();
        foreach (var root in roots.Where(seen.Add))
        {
            pending.Push((root, 0));
            while (pending.TryPop(out var top))
            {
                if (top.Next == top.Node.Arguments.Length)
                {
                    yield return top.Node;
                    continue;
                }

                pending.Push((top.Node, top.Next + 1));
                if (seen.Add(top.Node.Arguments[top.Next]))
                {
                    pending.Push((top.Node.Arguments[top.Next], 0));
                }
            }
        }
    }

    /// <summary>
    /// Computes a value for every node from those of its arguments, and returns the values of the roots.
    /// </summary>
    internal static T[] Fold<T>(IReadOnlyList<Expr> roots, Apply<T> apply)
    {
        var done = new Dictionary<Expr, T>(ReferenceEqualityComparer.Instance);
        var arguments = new List<T>();
        foreach (var node in Nodes(roots))
        {
            arguments.Clear();
            foreach (var argument in node.Arguments)
            {
                arguments.Add(done[argument]);
            }

            done[node] = apply(node, CollectionsMarshal.AsSpan(arguments));
        }

        return [.. roots.Select(root => done[root])];
    }

    internal T Fold<T>(Apply<T> apply) => Fold([this], apply)[0];

    /// <summary>
    /// Replaces the symbols for which <paramref name="replacement"/> is not null, and tidies only the parts that
    /// change.
    /// </summary>
    internal Expr Substitute(Func<string, Expr?> replacement) => Substitute([this], replacement)[0];

    internal Expr Substitute(string symbol, Expr value) => Substitute(name => name == symbol ? value : null);

    /// <summary>Replaces symbols in several expressions, which go on sharing the parts that they shared.</summary>
    internal static Expr[] Substitute(IReadOnlyList<Expr> roots, Func<string, Expr?> replacement) =>
        Fold<Expr>(roots, (node, arguments) => node.Op switch
        {
            Op.Symbol => replacement(node.Name) ?? node,
            _ when node.Op == Op.Call || node.Has(arguments) => node.WithArguments(arguments),
            _ => Simplifier.Build(node.Op, [.. arguments]),
        });

    /// <summary>The same operation on other arguments. Nothing is tidied, so it rounds as it did.</summary>
    internal Expr WithArguments(ReadOnlySpan<Expr> arguments)
    {
        if (Has(arguments))
        {
            return this;
        }

        return Op == Op.Call ? Call(Function!, [.. arguments]) : Node(Op, [.. arguments]);
    }

    /// <summary>The value in any arithmetic, given values for <see cref="Symbols"/> in order.</summary>
    internal T Run<T>(ReadOnlySpan<T> inputs, Apply<T> apply) =>
        Op == Op.Number ? apply(this, []) : (tape ??= new Tape([this], Symbols)).Run(inputs, apply)[0];

    /// <summary>Whether a number is written so: in lowest terms, and only if it has no decimal that ends.</summary>
    private static bool IsWrittenAsFraction(Rational top, Rational bottom)
    {
        if (!top.IsInteger || !bottom.IsInteger || bottom.Sign <= 0)
        {
            return false;
        }

        var quotient = top / bottom;
        return quotient.Denominator == bottom.Numerator && quotient.ToDecimalText() is null;
    }

    private bool Has(ReadOnlySpan<Expr> arguments) =>
        arguments.SequenceEqual(Arguments, ReferenceEqualityComparer.Instance);

    private T[] Lookup<T>(IReadOnlyDictionary<string, T>? values) =>
    [
        .. Symbols.Select(name => values is not null && values.TryGetValue(name, out var value)
            ? value
            : throw new InputException(Names.Unknown(name, values?.Keys ?? [], "name"))),
    ];
}
