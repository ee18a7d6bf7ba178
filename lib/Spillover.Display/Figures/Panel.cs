using System.Collections.Immutable;

namespace Spillover.Display;

/// <summary>One pair of axes and what is drawn on them.</summary>
internal sealed record Panel(PanelAxis X, PanelAxis Y)
{
    public ImmutableList<Mark> Marks { get; init; } = [];

    public string Title { get; init; } = "";

    /// <summary>Why a solution in it is less accurate than was asked. The figure's caption ends with this.</summary>
    public string? Warning { get; init; }

    /// <summary>False for a diagram, which has no frame, ticks or axis labels.</summary>
    public bool HasAxes { get; init; } = true;

    /// <summary>The value at which the colours of a map saturate, if not the largest one.</summary>
    public double? ColourLimit { get; init; }

    /// <summary>The model whose parameters and definitions the panel's formulas may use.</summary>
    public Model? Model { get; init; }

    /// <summary>
    /// For a sweep's map: the value of a formula in each cell, or null if the formula uses no result of the sweep.
    /// </summary>
    public Func<Expr, Grid?>? Cells { get; init; }

    /// <summary>What the legend calls the cells of a map that have no answer.</summary>
    public string Missing { get; init; } = "undefined";

    public Panel Add(params IEnumerable<Mark> marks) => this with { Marks = Marks.AddRange(marks) };
}

/// <summary>An axis of a panel. Its range follows the data unless it is set.</summary>
internal sealed record PanelAxis(string Label)
{
    /// <summary>The symbol that stands for this axis in formulas.</summary>
    public string? Symbol { get; init; }

    public (double From, double To)? Range { get; init; }

    public bool IsLog { get; init; }

    public static PanelAxis Of(string symbol, double from, double to, bool log = false) =>
        new PanelAxis(symbol) { Symbol = symbol, IsLog = log }.Between(from, to);

    public PanelAxis Between(double from, double to) => double.IsFinite(to - from) && from < to
        ? this with { Range = (from, to) }
        : throw new InputException(
            FormattableString.Invariant($"The axis '{Label}' needs a finite, increasing range, not {from} to {to}."));
}
