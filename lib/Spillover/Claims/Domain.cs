namespace Spillover.Checking;

/// <summary>
/// Says where a check was proved or tried: the ranges, the values and formulas given, and the conditions.
/// </summary>
internal static class Domain
{
    /// <summary>A typeset range cannot be broken over lines, and more names than this would run off the page.</summary>
    private const int MostNamesInRange = 20;

    /// <summary>Few enough that an end such as 0.3/10 is written without its rounding.</summary>
    private const int SampledDigits = 12;

    /// <param name="region">The region.</param>
    /// <param name="used">The names that the check needed.</param>
    /// <param name="provisos">
    /// Null if the check was only sampled; otherwise the poles that its proof leaves out.
    /// </param>
    public static Wording Of(Region region, IEnumerable<string> used, IEnumerable<Expr>? provisos)
    {
        var content = region.Content;
        var needed = used.ToHashSet();
        var names = content.Coordinates.Where(needed.Contains).Union(needed.Order(StringComparer.Ordinal))
            .Where(content.Bindings.ContainsKey).ToList();
        var ranges = names.Where(name => content.Bindings[name] is Binding.Varied)
            .GroupBy(name => Covered(region, name, isProved: provisos is not null))
            .SelectMany(
                group => group.Select(Expr.Symbol).Chunk(MostNamesInRange),
                (group, symbols) => Range(region, symbols, group.Key));
        var given =
            from name in names
            let formula = (content.Bindings[name] as Binding.Given)?.Formula
            where formula is not null
            where content.Coordinates.Contains(name) || (content.Written.Contains(name) && formula.Symbols.Count == 0)
            select ($"{name} = {formula}", $"{region.ToLatex(Expr.Symbol(name))} = {region.ToLatex(formula)}");

        // An allowed range says nothing new of a parameter that is a number, or whose own range is cut to it.
        bool IsTied(string parameter) => content.Bindings[parameter] is Binding.Given { Formula.Symbols.Count: > 0 };
        var conditions = content.Requirements.Where(each => each.Parameter is null || IsTied(each.Parameter))
            .Select(each => each.Formula).OfType<Expr>().SelectMany(Logic.Conjuncts)
            .Where(each => each.Symbols.Count > 0).Concat(provisos ?? []).Distinct();
        (string, string)[] formulas = [.. ranges, .. given, .. region.Say("", conditions).Formulas];
        var words = content.Tests.Select(test => test.Words).Where(each => each.Length > 0).Distinct();
        return new(string.Join(", ", formulas.Length == 0 ? words : words.Append("for")), formulas);
    }

    /// <summary>The range of a varied name that was proved or sampled, less what its model does not allow.</summary>
    private static AllowedRange Covered(Region region, string name, bool isProved)
    {
        var varied = (Binding.Varied)region.Content.Bindings[name];
        var allowed = region.AllowedRangeOf(name);
        if (!isProved)
        {
            double End(double value) =>
                Sample.Round(Math.Clamp(value, allowed.Low, allowed.High), SampledDigits).ToDouble();
            return new(End(varied.Low), false, End(varied.High), false);
        }

        bool IsIncluded(double end) => varied.Domain.Contains(end) && allowed.Contains(end);
        var low = Math.Max(varied.Domain.Low, allowed.Low);
        var high = Math.Min(varied.Domain.High, allowed.High);
        return new(low, IsIncluded(low), high, IsIncluded(high));
    }

    private static (string, string) Range(Region region, Expr[] names, AllowedRange range)
    {
        string Write(Func<Expr, string> write, Func<Operator, string> spell)
        {
            var list = string.Join(", ", names.Select(write));
            string End(double value) => write(value);
            string Below(bool isIncluded) => spell(Operator.Of(isIncluded ? Op.LessOrEqual : Op.Less));
            return (double.IsFinite(range.Low), double.IsFinite(range.High)) switch
            {
                (true, true) =>
                    $"{End(range.Low)} {Below(range.IncludesLow)} {list} {Below(range.IncludesHigh)} {End(range.High)}",
                (true, false) =>
                    $"{list} {spell(Operator.Of(range.IncludesLow ? Op.GreaterOrEqual : Op.Greater))} {End(range.Low)}",
                (false, true) => $"{list} {Below(range.IncludesHigh)} {End(range.High)}",
                _ => list,
            };
        }

        return (Write(each => each.ToString(), op => op.Text), Write(region.ToLatex, op => op.Latex));
    }
}
