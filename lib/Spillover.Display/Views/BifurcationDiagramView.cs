namespace Spillover.Display;

/// <summary>
/// Shows a diagram's bifurcations as a table, where its cycles end, and anything that could not be done.
/// </summary>
internal sealed class BifurcationDiagramView : View<BifurcationDiagram>
{
    public const int MostStates = 10;

    protected override Markup Describe(BifurcationDiagram value)
    {
        var count = value.Branches.Count == 1 ? "1 branch" : $"{value.Branches.Count} branches";
        var ending = value.Points.Count == 0 ? ", with no bifurcation." : ".";
        Markup summary = $"{count} of equilibria for {Markup.Symbol(value.Parameter, value.Model)} "
            + $"from {Markup.Number(value.From)} to {Markup.Number(value.To)}{ending}";
        var sentences = value.Cycles.Select(branch => branch.ToString()).Concat(value.Notes);
        return Table(value) + Markup.Paragraph(Markup.Join(" ", [summary, .. sentences.Select(Markup.Text)]));
    }

    private static Markup Table(BifurcationDiagram diagram)
    {
        var states = diagram.Model.States.Count <= MostStates ? diagram.Model.States : [];
        var extras = new (string Header, Func<Bifurcation, double?> Value)[]
        {
            ("Frequency", point => point.Frequency), ("Period", point => point.Cycle?.Period),
        }.Where(extra => diagram.Points.Any(point => extra.Value(point) is not null)).ToList();
        Markup[] Row(Bifurcation point) =>
        [
            Name(point),
            Markup.Number(point.Parameter),
            .. states.Select(name => Markup.Value(point.Cycle is null ? point.State[name] : null)),
            .. extras.Select(extra => Markup.Value(extra.Value(point))),
        ];

        var symbols = states.Prepend(diagram.Parameter).Select(name => Markup.Symbol(name, diagram.Model));
        return diagram.Points.Count == 0
            ? Markup.Empty
            : Markup.Table(
                ["Bifurcation", .. symbols, .. extras.Select(extra => extra.Header)], diagram.Points.Select(Row));
    }

    private static string Name(Bifurcation point)
    {
        var remark = point.IsLone ? "other branch negative" : point.Criticality;
        return Bifurcation.Words(point.Kind) + (remark is null ? "" : $" ({remark})");
    }
}

/// <summary>Shows a branch of cycles as a table of its stable and unstable stretches.</summary>
internal sealed class CycleBranchView : View<CycleBranch>
{
    protected override Markup Describe(CycleBranch value)
    {
        Markup[] Row(Stretch stretch) =>
        [
            stretch.Stability.Word(),
            Span(stretch.Span(value.Orbits.Select(orbit => orbit.Parameter))),
            Span(stretch.Span(value.Orbits.Select(orbit => orbit.Period))),
        ];

        Markup[] headers = ["Cycles", Markup.Symbol(value.Parameter, value.Start.Model), "Period"];
        return Markup.Table(headers, value.Stretches().Select(Row)) + Markup.Paragraph(value.ToString());
    }

    public static Markup Span((double Min, double Max) span) =>
        $"{Markup.Number(span.Min)} to {Markup.Number(span.Max)}";
}

/// <summary>Shows one cycle of a branch as its ranges and multipliers.</summary>
internal sealed class PeriodicOrbitView : View<PeriodicOrbit>
{
    protected override Markup Describe(PeriodicOrbit value)
    {
        const int Most = BifurcationDiagramView.MostStates;
        var moduli = Markup.Listing(value.Multipliers, Most, each => Markup.Number(each.Magnitude));
        return Markup.Paragraph($"{value.ToString()}. Its Floquet multipliers have moduli {moduli}")
            + AttractorView.Ranges(value.Model, Most, state => value[state], value.Range);
    }
}
