using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Spillover.Hosting;

namespace Spillover.Marking;

/// <summary>
/// Which of a notebook's shared names a code cell declares, sets and uses. The cell is read alone, and need not
/// compile.
/// </summary>
internal sealed class ScriptNames
{
    private readonly SyntaxNode root;
    private readonly SemanticModel model;

    public ScriptNames(string code)
    {
        var tree = ScriptSyntax.Parse(code);
        root = tree.GetRoot();
        model = CSharpCompilation.CreateScriptCompilation("cell", tree).GetSemanticModel(tree);
    }

    /// <summary>The variables, functions and types that it declares for later cells.</summary>
    public IEnumerable<string> Declared => model.Compilation.ScriptClass?.GetMembers()
        .Where(member => member.CanBeReferencedByName).Select(member => member.Name) ?? [];

    /// <summary>Those, and the shared variables that it assigns to.</summary>
    public IEnumerable<string> Written => Declared.Union(root.DescendantNodes().OfType<AssignmentExpressionSyntax>()
        .Select(assignment => assignment.Left).OfType<IdentifierNameSyntax>().Select(name => name.Identifier)
        .Where(IsShared).Select(name => name.ValueText));

    /// <summary>Every name that stands alone in it, and so might mean something that another cell declares.</summary>
    public IEnumerable<string> Mentioned => Declared.Union(root.DescendantNodes().OfType<SimpleNameSyntax>()
        .Where(StandsAlone).Select(name => name.Identifier.ValueText));

    /// <summary>What it declares, with its extension methods, each of which has a dot in front.</summary>
    public HashSet<string> Provided => field ??= root.DescendantNodes().OfType<MethodDeclarationSyntax>()
        .Where(method => method.ParameterList.Parameters is [{ Modifiers: [{ Text: "this" }, ..] }, ..])
        .Select(method => $".{method.Identifier.ValueText}").Concat(Declared).ToHashSet();

    /// <summary>The names that it uses and does not declare. A member's name has a dot in front.</summary>
    public HashSet<string> Free => field ??= root.DescendantNodes().OfType<SimpleNameSyntax>()
        .Where(name => !StandsAlone(name) || !IsDeclaredHere(name))
        .Select(name => (StandsAlone(name) ? "" : ".") + name.Identifier.ValueText).ToHashSet();

    /// <summary>
    /// The variables whose value or contents it may change, as in <c>x[0] = 1</c> or <c>x.Add(1);</c>.
    /// </summary>
    public HashSet<string> Changed => field ??= root.DescendantNodes().Select(TargetOf).OfType<ExpressionSyntax>()
        .SelectMany(RootsOf).Where(name => !IsDeclaredHere(name)).Select(name => name.Identifier.ValueText).ToHashSet();

    /// <summary>Its using lines, which act on every later cell.</summary>
    public string Usings => string.Join('\n', ((CompilationUnitSyntax)root).Usings.Select(line => line.ToString()));

    /// <summary>Whether it loads a library or a script, whose names cannot be seen from here.</summary>
    public bool LoadsCode =>
        root.ToFullString().Split('\n').Any(line => line.Split(' ')[0] is "#r" or "#load" or "#!import");

    /// <summary>Whether a place in the code is inside the body of a function.</summary>
    public static bool MustReturnAt(string code, int place) => ScriptSyntax.Parse(code).GetRoot().DescendantNodes()
        .OfType<BlockSyntax>().Any(block => block.Span.Contains(place) && block.IsFunctionBody());

    /// <summary>
    /// The code with a suffix on each use and declaration of some shared names. Locals and members keep theirs.
    /// </summary>
    public string Renamed(IReadOnlySet<string> names, string suffix)
    {
        var uses = root.DescendantTokens().Where(token =>
            token.IsKind(SyntaxKind.IdentifierToken) && names.Contains(token.ValueText) && IsShared(token));
        var renamed = root.ReplaceTokens(uses, (token, _) =>
            SyntaxFactory.Identifier(token.LeadingTrivia, NewText(token, suffix), token.TrailingTrivia));
        return renamed.ToFullString();
    }

    // In new { rate }, the variable also names the member.
    private static string NewText(SyntaxToken token, string suffix) =>
        token.Parent?.Parent is AnonymousObjectMemberDeclaratorSyntax { NameEquals: null }
            ? $"{token.Text} = {token.Text}{suffix}"
            : token.Text + suffix;

    private static ExpressionSyntax? TargetOf(SyntaxNode node) => node switch
    {
        AssignmentExpressionSyntax { Parent: not InitializerExpressionSyntax } assignment => assignment.Left,
        PostfixUnaryExpressionSyntax step when step.OperatorToken.Text is "++" or "--" => step.Operand,
        PrefixUnaryExpressionSyntax step when step.OperatorToken.Text is "++" or "--" => step.Operand,
        ArgumentSyntax { RefKindKeyword.Text: "ref" or "out" } argument => argument.Expression,
        ExpressionStatementSyntax
        {
            SemicolonToken.Text: ";",
            Expression: InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax call },
        } when call.Name.Identifier.Text != "Display" => call.Expression,
        _ => null,
    };

    private static IEnumerable<IdentifierNameSyntax> RootsOf(ExpressionSyntax target) => target switch
    {
        IdentifierNameSyntax name => [name],
        MemberAccessExpressionSyntax member => RootsOf(member.Expression),
        ElementAccessExpressionSyntax element => RootsOf(element.Expression),
        TupleExpressionSyntax tuple => tuple.Arguments.SelectMany(item => RootsOf(item.Expression)),
        _ => [],
    };

    private bool IsDeclaredHere(SimpleNameSyntax name) =>
        !model.LookupSymbols(name.SpanStart, name: name.Identifier.ValueText).IsEmpty;

    private static bool StandsAlone(SimpleNameSyntax name) => name.Parent switch
    {
        MemberAccessExpressionSyntax access => access.Expression == name,
        QualifiedNameSyntax qualified => qualified.Left == name,
        AssignmentExpressionSyntax { Parent: InitializerExpressionSyntax } member => member.Right == name,
        var parent => parent is not (MemberBindingExpressionSyntax or NameColonSyntax or NameEqualsSyntax),
    };

    private bool IsShared(SyntaxToken token) => token.Parent switch
    {
        SimpleNameSyntax name =>
            StandsAlone(name) && (model.GetSymbolInfo(name).Symbol is not { } used || IsShared(used)),
        var declaration => model.GetDeclaredSymbol(declaration!) is { } declared && IsShared(declared),
    };

    private static bool IsShared(ISymbol symbol) => symbol is IMethodSymbol { MethodKind: MethodKind.Constructor }
        ? IsShared(symbol.ContainingType)
        : symbol is IErrorTypeSymbol || symbol.ContainingSymbol is INamedTypeSymbol { IsScriptClass: true };
}
