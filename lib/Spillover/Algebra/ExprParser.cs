using System.Runtime.CompilerServices;

namespace Spillover.Algebra;

/// <summary>
/// Reads expressions by precedence climbing. A subclass can bind operators otherwise, and give names a meaning.
/// </summary>
internal class ExprParser(Scanner scanner)
{
    /// <summary>Far more than any formula needs, and far less than would overflow the stack.</summary>
    public const int MaxNesting = 200;

    private int nesting;

    protected Scanner Scanner => scanner;

    /// <summary>Reads "a = 1, b = 2*c". A name may not repeat.</summary>
    public static IReadOnlyList<KeyValuePair<string, Expr>> ParseAssignments(string text)
    {
        var scanner = new Scanner(text);
        var assignments = new OrderedDictionary<string, Expr>();
        while (!scanner.AtEnd)
        {
            var start = scanner.Position;
            var name = scanner.Name();
            scanner.Expect("=");
            if (!assignments.TryAdd(name, new ExprParser(scanner).Read()))
            {
                throw scanner.Error($"'{name}' is given twice.", start);
            }

            if (!scanner.Skip(",") && !scanner.Skip(";"))
            {
                scanner.ExpectEnd("an operator or ','");
            }
        }

        return assignments;
    }

    public Expr ReadWhole()
    {
        var expression = Read();
        scanner.ExpectEnd("an operator, such as * between factors");
        return expression;
    }

    /// <summary>
    /// Reads as far as the text is an expression whose operators bind more tightly than <paramref name="floor"/>.
    /// </summary>
    public Expr Read(int floor = 0)
    {
        if (++nesting > MaxNesting || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw scanner.Error(
                $"The expression is nested too deeply; the limit is {MaxNesting} levels.", scanner.Position);
        }

        var left = ReadSigned(floor);
        Expr? lastCompared = null;
        while (NextOperator() is { } next && Precedence(next) > floor)
        {
            scanner.Skip(next.Text);
            var right = Read(Precedence(next) - (GroupsToTheRight(next) ? 1 : 0));
            var compares = Precedence(next) == Operator.Comparison;

            // a < b < c means a < b & b < c.
            left = compares && lastCompared is not null
                ? Expr.Node(Op.And, left, Expr.Node(next.Op, lastCompared, right))
                : Expr.Node(next.Op, left, right);
            lastCompared = compares ? right : null;
        }

        nesting--;
        return left;
    }

    /// <summary>Reads expressions with commas between them.</summary>
    public Expr[] ReadList()
    {
        var list = new List<Expr>();
        do
        {
            list.Add(Read());
        }
        while (scanner.Skip(","));

        return [.. list];
    }

    protected virtual int Precedence(Operator op) => op.Usual;

    protected virtual bool GroupsToTheRight(Operator op) => op.Op == Op.Power;

    protected virtual Expr Symbol(string name, int position) =>
        name == "pi" ? MathFunction.Call(name) : Expr.Symbol(name);

    /// <summary>Reads the rest of a call, from its opening bracket.</summary>
    protected virtual Expr Call(string name, int position)
    {
        var function = MathFunction.Find(name) ?? throw UnknownFunction(name, position, []);
        return Expr.Call(function, ReadArguments(name, function.Arity, position));
    }

    protected InputException UnknownFunction(string name, int position, IEnumerable<string> others)
    {
        var unknown = Names.Unknown(name, others.Concat(MathFunction.AllNames), "function");
        return scanner.Error($"{unknown} For a product, write {name}*(...).", position);
    }

    protected Expr[] ReadArguments(string name, int count, int position)
    {
        scanner.Expect("(");
        var arguments = ReadList();
        scanner.Expect(")", "an operator or ')'");
        var noun = count == 1 ? "argument" : "arguments";
        return arguments.Length == count
            ? arguments
            : throw scanner.Error($"{name} takes {count} {noun}, but was given {arguments.Length}.", position);
    }

    protected virtual Expr ReadAtom()
    {
        var start = scanner.Position;
        if (scanner.TryNumber() is { } number)
        {
            return Expr.Number(number);
        }

        if (scanner.Sees("("))
        {
            return ReadBracketed();
        }

        var name = scanner.TryName() ?? throw scanner.Expected("a number, a name or '('");
        if (!scanner.Sees("("))
        {
            return Symbol(name, start);
        }

        return name.Equals("if", StringComparison.OrdinalIgnoreCase)
            ? Expr.Node(Op.If, ReadBracketed(), ReadBracketed("then"), ReadBracketed("else"))
            : Call(name, start);
    }

    private Operator? NextOperator() => Operator.Spellings.FirstOrDefault(spelling => scanner.Sees(spelling.Text));

    /// <summary>A sign binds like a product, so -x^2 is -(x^2).</summary>
    private Expr ReadSigned(int floor)
    {
        if (scanner.Skip("-"))
        {
            return Expr.Node(Op.Negate, Read(Math.Max(floor, Operator.Product)));
        }

        return scanner.Skip("+") ? Read(Math.Max(floor, Operator.Product)) : ReadAtom();
    }

    private Expr ReadBracketed(string keyword = "")
    {
        scanner.Expect(keyword);
        scanner.Expect("(");
        var inner = Read();
        scanner.Expect(")", "an operator or ')'");
        return inner;
    }
}
